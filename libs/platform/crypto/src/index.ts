export * from './api-key';
export * from './compare';
export * from './keyring';
