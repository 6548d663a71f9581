import { SallyportError } from './error';
import { answerOf, type Reader, readers } from './replies';
import type * as types from './types';

export interface ClientOptions {
  /** Where the gateway is, such as `http://127.0.0.1:8080`. */
  readonly url: string | URL;
  /** An API key. A missing one throws, so an environment variable may be passed as it is. */
  readonly key: string | undefined;
  /** The longest that a call may take. The default outlasts the server's own limits for files and for models. */
  readonly timeoutMs?: number;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** More headers, such as `traceparent`. */
  readonly headers?: Readonly<Record<string, string>>;
}

export interface ApprovalOptions extends CallOptions {
  /** Lets the request that was approved go ahead, once. */
  readonly approvalId?: string;
}

export interface VerifyOptions extends ApprovalOptions {
  /** A retry with the same value gets the first answer. */
  readonly idempotencyKey?: string;
}

const DEFAULT_TIMEOUT_MS = 130_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Asks a Sallyport for decisions. A block is an answer; a call that ends with no decision throws a `SallyportError`. */
export class SallyportClient {
  readonly #url: string;
  readonly #key: string;
  readonly #timeoutMs: number;

  constructor({ url, key, timeoutMs = DEFAULT_TIMEOUT_MS }: ClientOptions) {
    this.#url = baseOf(String(url).trim());
    this.#key = key?.trim() ?? '';
    this.#timeoutMs = timeoutMs;
    // Checked here, because fetch would quote a bad header in its error.
    if (!/^[!-~]+$/.test(this.#key)) throw new TypeError('key must be an API key: printable ASCII with no spaces');
    if (!Number.isInteger(timeoutMs) || timeoutMs < 1 || timeoutMs > LONGEST_TIMER_MS)
      throw new TypeError(`timeoutMs must be a whole number from 1 to ${LONGEST_TIMER_MS}`);
  }

  /** Judges a prompt, with any system text and text attachments. */
  validate(request: types.ValidateRequest, options?: ApprovalOptions): Promise<types.ValidateAnswer> {
    return this.#call('/validate', request, readers.validate, options);
  }

  /** Judges a model's output. */
  validateOutput(request: types.ValidateOutputRequest, options?: CallOptions): Promise<types.ValidateOutputAnswer> {
    return this.#call('/validate_output', request, readers.validate, options);
  }

  /** Judges a prompt and any files. Forward the answer's `output`. */
  verify(request: types.VerifyRequest, options?: VerifyOptions): Promise<types.VerifyAnswer> {
    return this.#call('/api/v1/verify', request, readers.verify, options);
  }

  /** Looks for attacks in what a tool brought back. */
  scan(request: types.ScanRequest, options?: CallOptions): Promise<types.ScanAnswer> {
    return this.#call('/v1/scan', request, readers.scan, options);
  }

  /** Judges a tool call before it runs. */
  decide(request: types.DecideRequest, options?: CallOptions): Promise<types.DecideAnswer> {
    return this.#call('/v1/decide', request, readers.decide, options);
  }

  /** Redacts personal data and secrets in a tool's result. */
  redact(request: types.RedactRequest, options?: CallOptions): Promise<types.RedactAnswer> {
    return this.#call('/v1/redact', request, readers.redact, options);
  }

  /** Asks what became of a held request. */
  approvalStatus(query: types.ApprovalQuery, options?: CallOptions): Promise<types.ApprovalStatus> {
    const path = `/api/v1/approvals/status?${new URLSearchParams(query).toString()}`;
    return this.#call(path, null, readers.approval, options);
  }

  async #call<Answer>(
    path: string,
    request: object | null,
    read: Reader,
    options: VerifyOptions = {},
  ): Promise<Answer> {
    const { signal, approvalId, idempotencyKey } = options;
    const headers = new Headers(options.headers);
    headers.set('authorization', `Bearer ${this.#key}`);
    if (request !== null) headers.set('content-type', 'application/json');
    if (approvalId) headers.set('x-approval-id', approvalId);
    if (idempotencyKey) headers.set('idempotency-key', idempotencyKey);
    const timeout = AbortSignal.timeout(this.#timeoutMs);
    const init: RequestInit = {
      ...(request !== null && { method: 'POST', body: JSON.stringify(request) }),
      headers,
      // Following one would send the text to a host that the caller never named.
      redirect: 'manual',
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    };
    const [response, text] = await exchange(this.#url + path, init).catch((cause: unknown) => {
      if (signal?.aborted) throw new SallyportError('aborted', 'the call was aborted', { cause });
      if (timeout.aborted)
        throw new SallyportError('timeout', `${this.#url} gave no answer in ${this.#timeoutMs} ms`, { cause });
      throw new SallyportError('unreachable', `the connection to ${this.#url} failed: ${rootOf(cause)}`, { cause });
    });
    return answerOf(response, text, read) as Answer;
  }
}

async function exchange(url: string, init: RequestInit): Promise<[Response, string]> {
  const response = await fetch(url, init);
  return [response, await response.text()];
}

/** A path is kept, for a gateway behind a prefix. A final `/v1` is not: it is the base URL that OpenAI's clients take. */
function baseOf(given: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search)
    throw new TypeError('url must be like http://127.0.0.1:8080, with no user name, password or query');
  return url.origin + url.pathname.replace(/(\/v1)?\/*$/, '');
}

/** Fetch says only "fetch failed", and keeps the reason underneath. */
function rootOf(error: unknown): string {
  const { cause, code, message } = Object(error) as { cause?: unknown; code?: string; message?: string };
  return cause ? rootOf(cause) : message || code || String(error);
}
