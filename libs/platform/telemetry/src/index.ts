export * from './check-settings';
export type * from './component';
export type { ProviderSpan } from './provider-span';
export * from './start';
export type { SinkLag } from './state-readers';
export * from './telemetry';
