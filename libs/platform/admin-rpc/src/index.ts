export * from './operation';
export * from './operation-service';
