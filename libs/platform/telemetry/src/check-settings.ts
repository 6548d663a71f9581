import { type Settings, StartupError, type TracesEndpoint } from '@sallyport/platform/runtime';

/** Names a setting that telemetry cannot start with, and loads nothing to do so. */
export function checkTelemetrySettings({ telemetry: { tracesEndpoint } }: Settings): void {
  if (tracesEndpoint) requireUsable(tracesEndpoint);
}

/** The SDK passes over a bad value in silence. */
function requireUsable({ variable, url, protocol }: TracesEndpoint): void {
  if (!['http/protobuf', 'http/json', 'grpc'].includes(protocol))
    throw new StartupError('OTEL_EXPORTER_OTLP_PROTOCOL must be http/protobuf, http/json or grpc');
  const whole = protocol === 'grpc' && !url.includes('://') ? `https://${url}` : url;
  if (!/^https?:\/\//.test(whole) || !URL.canParse(whole))
    throw new StartupError(`${variable} must be like http://collector:${protocol === 'grpc' ? 4317 : 4318}`);
}
