export { SECOND_OPINION } from './detector-calls';
export * from './edits';
export { isKeyword } from './block-reasons';
export * from './inspect';
export type * from './inspection';
export * from './org-config';
export { keptApart } from './rejoin';
export * from './response-needs';
export * from './scores';
