export * from './edit-fields';
export * from './placeholder-map';
export * from './run-steps';
export * from './stream-guard';
