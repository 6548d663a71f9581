export * from './attachment';
export * from './encoding';
export * from './exact-json';
export * from './formats';
export * from './json-depth';
export * from './json-edits';
export * from './json-pieces';
