export * from './certificates';
export * from './client';
export * from './controller';
export * from './server';
export { messageLimit, REQUEST_ID, traceparentOf } from './wire';
