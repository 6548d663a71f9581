export * from './model-folder';
