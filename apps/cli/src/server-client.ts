import { errorCode, type Settings, StartupError } from '@sallyport/platform/runtime';

/** The server's own words for why it refused. */
export class ServerError extends StartupError {}

/** The admin API of a running server, for the commands that talk to one. */
export class ServerClient {
  private readonly url: string;
  private readonly key: string;

  constructor({ client: { url, key } }: Settings) {
    if (!key) throw new StartupError('set SALLYPORT_KEY to an admin key');
    this.url = url;
    this.key = key;
  }

  async send<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    return this.answerOf(await this.request(method, path, body));
  }

  /** A file, as it arrives. */
  async download(path: string): Promise<AsyncIterable<Uint8Array>> {
    const response = await this.request('GET', path);
    return response.ok && response.body ? response.body : this.answerOf<never>(response);
  }

  private request(method: string, path: string, body?: unknown): Promise<Response> {
    const headers = {
      authorization: `Bearer ${this.key}`,
      ...(body !== undefined && { 'content-type': 'application/json' }),
    };
    return fetch(this.url + path, {
      method,
      headers,
      body: JSON.stringify(body),
      redirect: 'manual',
    }).catch((error: Error) => {
      throw new StartupError(
        `cannot reach ${this.url} (SALLYPORT_URL sets it): ${errorCode(error.cause) ?? error.message}`,
      );
    });
  }

  private async answerOf<Answer>(response: Response): Promise<Answer> {
    const answer = (await response.json().catch(() => undefined)) as { detail?: string } | undefined;
    if (response.ok && answer) return answer as Answer;
    if (answer?.detail === undefined)
      throw new StartupError(`${this.url} answered ${response.status}, and not as Sallyport does`);
    throw response.status === 400
      ? new ServerError(answer.detail)
      : new StartupError(`${answer.detail} (${response.status})`);
  }
}
