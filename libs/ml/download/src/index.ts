export { TemporaryFailure } from './download';
export * from './model-folder';
