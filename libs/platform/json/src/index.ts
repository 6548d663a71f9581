export * from './exact-json';
export * from './is-json';
export * from './json-depth';
export * from './json-edits';
export * from './json-tokens';
export * from './raw-member';
export * from './values';
