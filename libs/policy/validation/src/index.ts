export * from './dlp-rule';
export * from './entries';
export * from './filter';
export type { Known } from './known';
export * from './policy-rule';
