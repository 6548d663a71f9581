export * from './read-file';
export type { ReadingLimits } from './reading';
