export * from './exact-json';
export * from './json-depth';
export * from './json-edits';
export * from './json-pieces';
export * from './json-text';
export * from './values';
