export interface TracesEndpoint {
  /** The name of the environment variable that the URL came from. */
  readonly variable: string;
  readonly url: string;
  readonly protocol: string;
}

export interface TelemetrySettings {
  readonly metrics?: { readonly host: string; readonly port: number };
  readonly tracesEndpoint?: TracesEndpoint;
}

/**
 * Where spans are exported to, if anywhere. Other programs read these variables too, so they are validated only when
 * used.
 */
export function tracesEndpointIn(env: Record<string, string | undefined>): TracesEndpoint | undefined {
  if (env.OTEL_SDK_DISABLED?.toLowerCase() === 'true' || env.OTEL_TRACES_EXPORTER === 'none') return undefined;
  const protocol = env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL ?? env.OTEL_EXPORTER_OTLP_PROTOCOL ?? 'http/protobuf';
  for (const variable of ['OTEL_EXPORTER_OTLP_TRACES_ENDPOINT', 'OTEL_EXPORTER_OTLP_ENDPOINT']) {
    const url = env[variable];
    if (url) return { variable, url, protocol: protocol.toLowerCase() };
  }
  return undefined;
}
