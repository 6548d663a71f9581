export * from './edit-fields';
export * from './stream-guard';
export type * from './texts';
export * from './placeholder-map';
