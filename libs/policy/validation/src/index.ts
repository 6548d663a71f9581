export * from './dlp-rule';
export * from './entries';
export * from './filter';
export type { KnownNames } from './known-names';
export * from './policy-rule';
