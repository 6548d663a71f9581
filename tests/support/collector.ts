import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { eventually } from './eventually';

const KINDS = ['UNSPECIFIED', 'INTERNAL', 'SERVER', 'CLIENT', 'PRODUCER', 'CONSUMER'];
const STATUS_ERROR = 2;

interface OtlpValue {
  readonly stringValue?: string;
  readonly boolValue?: boolean;
  readonly intValue?: number | string;
  readonly doubleValue?: number;
  readonly arrayValue?: { values?: OtlpValue[] };
}

type OtlpAttributes = { key: string; value: OtlpValue }[];

interface OtlpSpan extends Pick<ReceivedSpan, 'name' | 'traceId' | 'spanId' | 'parentSpanId'> {
  readonly kind: number;
  readonly attributes: OtlpAttributes;
  readonly status?: { code?: number };
}

interface OtlpTraces {
  readonly resourceSpans: { resource: { attributes: OtlpAttributes }; scopeSpans: { spans: OtlpSpan[] }[] }[];
}

export interface ReceivedSpan {
  readonly name: string;
  readonly kind?: string;
  readonly traceId: string;
  readonly spanId: string;
  readonly parentSpanId?: string;
  readonly hasFailed: boolean;
  readonly attributes: Record<string, unknown>;
  readonly resource: Record<string, unknown>;
}

/** An OTLP/HTTP receiver on loopback. It keeps every body, and reads the spans of those in JSON. */
export class Collector {
  readonly posts: { path?: string; type?: string; authorization?: string; body: Buffer }[] = [];
  readonly spans: ReceivedSpan[] = [];
  /** While this holds, it takes requests and answers none. */
  isSilent = false;
  private readonly server = createServer(
    (request, response) => void this.receive(request, response).catch(() => response.destroy()),
  );

  async listen(port: number): Promise<void> {
    await once(this.server.listen(port, '127.0.0.1'), 'listening');
  }

  /** Waits until a trace has a span that starts with each of these names, and gives all its spans. */
  trace(traceId: string, ...names: string[]): Promise<ReceivedSpan[]> {
    return eventually(() => {
      const spans = this.spans.filter((span) => span.traceId === traceId);
      const missing = names.filter((name) => !spans.some((span) => span.name.startsWith(name)));
      const orphans = spans.filter(({ parentSpanId }) => !spans.some(({ spanId }) => spanId === parentSpanId));
      if (missing.length > 0 || orphans.length !== 1)
        throw new Error(`missing: ${missing.join()}; with no parent: ${orphans.map(({ name }) => name).join()}`);
      return spans;
    });
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await buffer(request);
    const { 'content-type': type, authorization } = request.headers;
    this.posts.push({ path: request.url, type, authorization, body });
    if (type === 'application/json') this.spans.push(...spansIn(JSON.parse(body.toString()) as OtlpTraces));
    if (!this.isSilent) response.writeHead(200, { 'content-type': type }).end(type === 'application/json' ? '{}' : '');
  }
}

function spansIn({ resourceSpans }: OtlpTraces): ReceivedSpan[] {
  return resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans
      .flatMap(({ spans }) => spans)
      .map(({ name, kind, traceId, spanId, parentSpanId, status, attributes }) => ({
        ...{ name, traceId, spanId, parentSpanId },
        kind: KINDS[kind],
        hasFailed: status?.code === STATUS_ERROR,
        attributes: objectOf(attributes),
        resource: objectOf(resource.attributes),
      })),
  );
}

function objectOf(attributes: OtlpAttributes): Record<string, unknown> {
  return Object.fromEntries(attributes.map(({ key, value }) => [key, valueOf(value)]));
}

function valueOf({ stringValue, boolValue, intValue, doubleValue, arrayValue }: OtlpValue): unknown {
  if (arrayValue) return (arrayValue.values ?? []).map(valueOf);
  return stringValue ?? boolValue ?? Number(intValue ?? doubleValue);
}
