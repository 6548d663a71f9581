export * from './check-settings';
export * from './start';
export type { SinkLag } from './readings';
export * from './telemetry';
