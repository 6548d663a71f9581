export * from './read-file';
export type { ExtractionLimits } from './extraction';
