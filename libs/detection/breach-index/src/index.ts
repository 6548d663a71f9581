export * from './breach-index';
export type { Bucket } from './format';
export * from './import';
