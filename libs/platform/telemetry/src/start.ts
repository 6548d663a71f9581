import type { Logger, Settings } from '@sallyport/platform/runtime';
import { checkTelemetrySettings } from './check-settings';
import type { Component } from './component';
import { Telemetry } from './telemetry';

/** Loads only the parts that the settings switch on. Close it after everything that it watches. */
export async function startTelemetry(component: Component, settings: Settings, logger: Logger): Promise<Telemetry> {
  checkTelemetrySettings(settings);
  const { metrics: address, tracesEndpoint } = settings.telemetry;
  const logsRequests = settings.logLevel === 'debug';
  if (!address && !tracesEndpoint && !logsRequests) return new Telemetry();
  const tracer = tracesEndpoint && (await import('./tracing')).startTracing(component, tracesEndpoint, logger);
  const metrics = address && (await (await import('./metrics-server')).serveMetrics(component, address));
  const { ActiveTelemetry } = await import('./active-telemetry');
  return new ActiveTelemetry({ tracer, metrics, requestLog: logsRequests ? logger : undefined }, component);
}
