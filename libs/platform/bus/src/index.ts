export * from './bus';
export * from './counter';
export * from './file-bus';
export * from './file-tables';
export * from './nats-bus';
export * from './nats-tables';
export * from './table';
export { natsOptions } from './nats-link';
export { prepareNats } from './nats-setup';
