export * from './keywords/keywords';
export { LiteralIndex } from './python/literals';
export { Pattern } from './python/pattern';
export { PatternError } from './python/syntax';
