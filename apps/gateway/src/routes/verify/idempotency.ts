import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import { canonicalJson } from '@sallyport/platform/audit-records';
import { type Table, Tables } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { Logger, Settings } from '@sallyport/platform/runtime';
import type { Exchange } from '../../exchange';

const MAX_KEY_LENGTH = 1000;
/** Well under the megabyte that a NATS message may have. */
const PIECE_LENGTH = 512 * 1024;
const POLL_MS = { first: 5, most: 200 };

/** An unfinished claim has `until`, when it lapses. A finished one has the result's first piece, and the keys of any more. */
interface Claim {
  readonly body: string;
  readonly until?: number;
  readonly result?: string;
  readonly more?: string[];
}

/** Runs a request once for each `Idempotency-Key` of an API key, on whichever gateways its retries land. */
@Injectable()
export class Idempotency {
  private readonly table: Table;

  constructor(
    tables: Tables,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {
    this.table = tables.table('idempotency');
  }

  /** The result of `work` is stored, so it must be JSON and hold none of the request's text. */
  async once<Result>(exchange: Exchange, request: unknown, work: () => Promise<Result>): Promise<Result> {
    const given = exchange.header('idempotency-key');
    if (given === undefined) return work();
    if (given.length > MAX_KEY_LENGTH)
      throw new RequestError('invalid', `Idempotency-Key must have at most ${MAX_KEY_LENGTH} characters`);
    const key = this.keyring.fingerprint(`idempotency\n${exchange.principal.id}\n${given}`);
    const body = this.keyring.fingerprint(canonicalJson(request));

    for (let seen = 0, pause = POLL_MS.first; !exchange.signal?.aborted; pause = Math.min(pause * 2, POLL_MS.most)) {
      // Extraction, the scan and policy may each take a call's time.
      const until = Date.now() + 3 * this.settings.limits.callTimeoutMs;
      const revision = seen < 0 ? undefined : await this.write(key, { body, until }, seen);
      if (revision !== undefined) return this.own(key, body, revision, work);

      const entry = await this.table.read(key);
      const claim = entry && (JSON.parse(entry.value) as Claim);
      const hasLapsed = !claim || (claim.until !== undefined && claim.until <= Date.now());
      seen = hasLapsed ? (entry?.revision ?? 0) : -1;
      if (hasLapsed) continue;
      if (claim.body !== body)
        throw new RequestError('conflict', 'Idempotency-Key was used with another body', 'idempotency_conflict');
      if (claim.result === undefined) {
        await sleep(pause);
        continue;
      }
      const stored = await this.unpack(key, claim);
      if (stored) return stored.result as Result;
      seen = entry.revision;
    }
    throw new RequestError('unavailable', 'the caller left');
  }

  private async own<Result>(key: string, body: string, revision: number, work: () => Promise<Result>): Promise<Result> {
    const finish = async (claim: Promise<Claim>): Promise<unknown> =>
      claim
        .then((done) => this.write(key, done, revision))
        .catch((error: unknown) => this.logger.outage('an idempotency key could not be stored', error));
    try {
      const result = await work();
      await finish(this.pack(key, revision, result).then((pieces) => ({ body, ...pieces })));
      return result;
    } catch (error) {
      // Only decisions are kept. After a refusal, a retry starts afresh.
      await finish(Promise.resolve({ body, until: 0 }));
      throw error;
    }
  }

  private write(key: string, claim: Claim, revision: number): Promise<number | undefined> {
    return this.table.write(key, JSON.stringify(claim), revision);
  }

  private async pack(key: string, revision: number, result: unknown): Promise<Pick<Claim, 'result' | 'more'>> {
    const deflated = await promisify(deflateRaw)(JSON.stringify(result));
    const text = Buffer.from(this.keyring.seal(deflated.toString('base64'), `idempotency:${key}`)).toString('base64');
    const more: string[] = [];
    for (let at = PIECE_LENGTH; at < text.length; at += PIECE_LENGTH) {
      const pieceKey = `${key}.${revision}.${at}`;
      await this.table.write(pieceKey, text.slice(at, at + PIECE_LENGTH), 0);
      more.push(pieceKey);
    }
    return { result: text.slice(0, PIECE_LENGTH), more };
  }

  /** Undefined once a piece is gone. They are written before their claim, so they are forgotten before it. */
  private async unpack(key: string, { result = '', more = [] }: Claim): Promise<{ result: unknown } | undefined> {
    const pieces = await Promise.all(more.map((pieceKey) => this.table.read(pieceKey)));
    if (pieces.includes(undefined)) return undefined;
    const sealed = Buffer.from(result + pieces.map((piece) => piece?.value).join(''), 'base64');
    const deflated = Buffer.from(this.keyring.open(sealed, `idempotency:${key}`) as string, 'base64');
    return { result: JSON.parse((await promisify(inflateRaw)(deflated)).toString()) };
  }
}
