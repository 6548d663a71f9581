export * from './connect-stores';
export * from './platform.module';
export * from './serve-grpc';
export * from './service-host';
