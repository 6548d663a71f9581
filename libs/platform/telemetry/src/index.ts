export * from './check-settings';
export * from './start';
export type { SinkLag } from './state-readers';
export * from './telemetry';
