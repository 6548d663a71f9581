export * from './parse-answer';
export * from './translator';
export * from './translators';
