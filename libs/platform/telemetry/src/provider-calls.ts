import type { ProviderKind } from '@sallyport/contracts/http-api';
import type { Usage } from '@sallyport/contracts/proto';
import type { AnswerStream, Api, Egress, ProviderAnswer, ProviderCall } from '@sallyport/proxy/upstreams';
import { type Instruments, secondsSince, type Span } from './instruments';
import type { ProviderTrip } from './telemetry';

type JsonObject = Record<string, unknown>;

/** The values of `gen_ai.provider.name`, where the conventions have one. */
const PROVIDERS: Record<ProviderKind, string> = {
  openai: 'openai',
  anthropic: 'anthropic',
  google: 'gcp.gemini',
  azure: 'azure.ai.openai',
  openai_compatible: 'openai_compatible',
};

const OPERATIONS: Record<Api, string> = {
  'chat/completions': 'chat',
  responses: 'chat',
  messages: 'chat',
  embeddings: 'embeddings',
  'messages/count_tokens': 'count_tokens',
};

/** A streamed call lasts until its stream is closed. */
export async function callProvider(
  instruments: Instruments,
  call: ProviderCall,
  trip: ProviderTrip,
): Promise<ProviderAnswer> {
  const watch = new CallWatch(instruments, call, trip);
  try {
    const answer = await call.send({ post: (...sent) => watch.post(...sent) }, trip.signal);
    if ('stream' in answer) return { stream: watch.follow(answer.stream) };
    watch.answered();
    watch.end(true, trip.format.usageOf(answer.whole));
    return answer;
  } catch (error) {
    watch.end(false);
    throw error;
  }
}

class CallWatch {
  private readonly start = performance.now();
  private readonly span?: Span;
  private readonly operation: string;
  private readonly labels: { provider: string; model: string };
  private status?: number;
  /** A stream that is closed while this holds was stopped by the gateway, for a block, and not by the provider. */
  private isFlowing = false;

  constructor(
    private readonly instruments: Instruments,
    { target: { provider, entry }, api }: ProviderCall,
    private readonly trip: ProviderTrip,
  ) {
    // A name that is not in the catalogue is whatever the caller wrote.
    const model = entry?.model_id;
    this.operation = OPERATIONS[api];
    this.labels = { provider: provider.kind, model: instruments.metrics?.modelLabel(model) ?? '' };
    const name = model === undefined ? this.operation : `${this.operation} ${model}`;
    this.span = instruments.tracer?.start(name, 'CLIENT', trip.traceparent, {
      'gen_ai.operation.name': this.operation,
      'gen_ai.provider.name': PROVIDERS[provider.kind],
      'gen_ai.request.model': model,
    });
  }

  async post(...[url, headers, ...rest]: Parameters<Egress['post']>): ReturnType<Egress['post']> {
    const { span } = this;
    span?.set({
      'server.address': url.hostname,
      'server.port': Number(url.port || (url.protocol === 'https:' ? 443 : 80)),
    });
    const reply = await this.trip.egress.post(
      url,
      span ? { ...headers, traceparent: span.traceparent } : headers,
      ...rest,
    );
    this.status = reply.status;
    return reply;
  }

  answered(): void {
    this.instruments.metrics?.providerSeconds.observe(this.labels, secondsSince(this.start));
  }

  follow(stream: AnswerStream): AnswerStream {
    const { metrics } = this.instruments;
    let usage: JsonObject | undefined;
    let isFirst = true;
    let isOpen = true;
    const read = (events: JsonObject[]): void => {
      if (isFirst) {
        this.answered();
        this.span?.set({ 'gen_ai.response.time_to_first_chunk': secondsSince(this.start) });
      }
      isFirst = false;
      for (const event of events) usage = withUsageOf(event, usage);
    };
    const setFlowing = (isFlowing: boolean): void => void (this.isFlowing = isFlowing);
    async function* batches(): AnswerStream['batches'] {
      for (;;) {
        setFlowing(false);
        const next = await stream.batches.next();
        if (next.done) return next.value;
        setFlowing(true);
        read(next.value);
        yield next.value;
      }
    }
    metrics?.openStreams.inc();
    this.span?.set({ 'gen_ai.request.stream': true });
    return {
      ...stream,
      batches: batches(),
      close: (isFinished) => {
        stream.close(isFinished);
        if (!isOpen) return;
        isOpen = false;
        metrics?.openStreams.dec();
        this.end(isFinished, this.trip.format.usageOf({ usage }));
      },
    };
  }

  end(isWhole: boolean, usage: Usage = {}): void {
    const { span, labels, status } = this;
    const { metrics } = this.instruments;
    const result = isWhole ? 'ok' : this.failure();
    const tokens = {
      input: count(usage.prompt_tokens),
      output: count(usage.completion_tokens),
      cached: count(usage.cached_tokens),
    };
    metrics?.providerCalls.inc({ ...labels, operation: this.operation, result });
    for (const [type, value] of Object.entries(tokens)) if (value) metrics?.tokens.inc({ ...labels, type }, value);
    span?.set({
      'http.response.status_code': status,
      'gen_ai.usage.input_tokens': tokens.input,
      'gen_ai.usage.output_tokens': tokens.output,
      'gen_ai.usage.cache_read.input_tokens': tokens.cached,
      'sallyport.result': result,
    });
    span?.end(result === 'ok' || result === 'cancelled' ? undefined : result);
  }

  private failure(): string {
    const { status = 0 } = this;
    if (this.trip.signal.aborted || this.isFlowing) return 'cancelled';
    if (status === 429) return 'rate_limited';
    return status >= 400 && status < 500 ? 'refused' : 'failed';
  }
}

/** Each format has a place of its own for usage in a stream, and Anthropic's gives it in two parts. */
function withUsageOf(event: JsonObject, earlier: JsonObject | undefined): JsonObject | undefined {
  const usage = event.usage ?? ((event.message ?? event.response) as JsonObject | null | undefined)?.usage;
  if (typeof usage !== 'object' || usage === null) return earlier;
  return { ...earlier, ...Object.fromEntries(Object.entries(usage).filter(([, value]) => value !== null)) };
}

/** A provider may send any number, and a counter takes only a count. */
function count(value: number | undefined): number | undefined {
  return Number.isSafeInteger(value) && Number(value) >= 0 ? value : undefined;
}
