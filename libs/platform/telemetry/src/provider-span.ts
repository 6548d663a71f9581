import type { ProviderKind } from '@sallyport/contracts/http-api';
import type { Usage } from '@sallyport/contracts/proto';
import type { Api } from '@sallyport/proxy/formats';
import { type Instruments, secondsSince, type Span } from './instruments';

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

export interface ProviderCallFacts {
  readonly kind: ProviderKind;
  /** The model's name, if it is in the catalogue. Any other name is the caller's own text. */
  readonly model?: string;
  readonly api: Api;
  readonly url: URL;
  readonly traceparent?: string;
}

/** Turns the progress of one call to a provider into a span and metrics. */
export class ProviderSpan {
  private readonly start = performance.now();
  private readonly span?: Span;
  private readonly operation: string;
  private readonly labels: { provider: string; model: string };
  private status?: number;
  private isStreaming = false;
  private isEnded = false;

  constructor(
    private readonly instruments: Instruments,
    { kind, model, api, url, traceparent }: ProviderCallFacts,
  ) {
    this.operation = OPERATIONS[api];
    this.labels = { provider: kind, model: instruments.metrics?.modelLabel(model) ?? '' };
    const name = model === undefined ? this.operation : `${this.operation} ${model}`;
    this.span = instruments.tracer?.start(name, 'CLIENT', traceparent, {
      'gen_ai.operation.name': this.operation,
      'gen_ai.provider.name': PROVIDERS[kind],
      'gen_ai.request.model': model,
      'server.address': url.hostname,
      'server.port': Number(url.port || (url.protocol === 'https:' ? 443 : 80)),
    });
  }

  /** The header to send to the provider, if traces are on. */
  get traceparent(): string | undefined {
    return this.span?.traceparent;
  }

  responded(status: number): void {
    this.status = status;
  }

  /** The answer is a stream, and the call lasts until that is closed. */
  streamOpened(): void {
    this.isStreaming = true;
    this.instruments.metrics?.openStreams.inc();
    this.span?.set({ 'gen_ai.request.stream': true });
  }

  /** The whole answer has arrived, or the first event of a stream has. */
  answered(): void {
    const seconds = secondsSince(this.start);
    this.instruments.metrics?.providerSeconds.observe(this.labels, seconds);
    if (this.isStreaming) this.span?.set({ 'gen_ai.response.time_to_first_chunk': seconds });
  }

  /** A call is `cancelled` if the client or the gateway stopped it. Only the first end counts. */
  end(ending: 'ok' | 'cancelled' | 'failed', usage: Usage = {}): void {
    if (this.isEnded) return;
    this.isEnded = true;
    const { span, labels, status } = this;
    const { metrics } = this.instruments;
    const result = ending === 'failed' ? failureOf(status) : ending;
    const tokens = {
      input: count(usage.prompt_tokens),
      output: count(usage.completion_tokens),
      cached: count(usage.cached_tokens),
    };
    if (this.isStreaming) metrics?.openStreams.dec();
    metrics?.providerCalls.inc({ operation: this.operation, result, ...labels });
    for (const [type, value] of Object.entries(tokens)) if (value) metrics?.tokens.inc({ type, ...labels }, value);
    span?.set({
      'http.response.status_code': status,
      'gen_ai.usage.input_tokens': tokens.input,
      'gen_ai.usage.output_tokens': tokens.output,
      'gen_ai.usage.cache_read.input_tokens': tokens.cached,
      'sallyport.result': result,
    });
    span?.end(ending === 'failed' ? result : undefined);
  }
}

function failureOf(status = 0): string {
  if (status === 429) return 'rate_limited';
  return status >= 400 && status < 500 ? 'refused' : 'failed';
}

/** A provider may send any number, and a counter takes only a count. */
function count(value: number | undefined): number | undefined {
  return Number.isSafeInteger(value) && Number(value) >= 0 ? value : undefined;
}
