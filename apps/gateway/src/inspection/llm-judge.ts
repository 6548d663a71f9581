import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import { Bus } from '@sallyport/platform/bus';
import { Keyring } from '@sallyport/platform/crypto';
import { asObject, objectsIn } from '@sallyport/platform/json';
import { causeOf, idsOf, Logger, Settings } from '@sallyport/platform/runtime';
import { Telemetry } from '@sallyport/platform/telemetry';
import type { AssistQuestion, AssistVerdict } from '@sallyport/policy/pipeline';
import { CHAT } from '@sallyport/proxy/formats';
import { ChatCall, Egress, isSwitchedOff } from '@sallyport/proxy/upstreams';
import { LRUCache } from 'lru-cache';
import { ConfigCache } from '../config/config-cache';
import type { OrgConfig } from '../config/org-config';
import type { Exchange } from '../exchange';
import { JudgePrompt } from './judge-prompt';

const REMEMBERED_VERDICTS = 50_000;

/** Asks an organization's `llm_assist_model` about a text. A chat's history is asked about once. */
@Injectable()
export class LlmJudge implements OnApplicationShutdown {
  private readonly egress: Egress;
  private readonly verdicts = new LRUCache<string, AssistVerdict>({ max: REMEMBERED_VERDICTS });

  constructor(
    private readonly configs: ConfigCache,
    private readonly keyring: Keyring,
    private readonly bus: Bus,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly telemetry: Telemetry,
  ) {
    this.egress = new Egress(settings);
  }

  onApplicationShutdown(): Promise<void> {
    return this.egress.close();
  }

  async ask(
    org: OrgConfig,
    question: AssistQuestion,
    limitMs: number,
    exchange: Pick<Exchange, 'requestId' | 'traceparent' | 'signal'>,
  ): Promise<AssistVerdict> {
    const { signal: left, traceparent } = exchange;
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(new Error('it took too long')), limitMs);
    // `AbortSignal.any` would leave a trace of each call on a signal that lasts as long as its connection.
    const leave = (): void => late.abort(left?.reason);
    if (left?.aborted) leave();
    left?.addEventListener('abort', leave);
    const { signal } = late;
    const key = this.keyring.fingerprint(JSON.stringify([org.id, org.settings.llm_assist_model, question]));
    try {
      const verdict = this.verdicts.get(key) ?? (await this.call(org, question, signal, traceparent));
      this.verdicts.set(key, verdict);
      return verdict;
    } catch (error) {
      this.logger.warn('the LLM judge gave no verdict', { ...idsOf(exchange), org_id: org.id, cause: causeOf(error) });
      throw new RequestError('unavailable', 'the LLM judge gave no verdict');
    } finally {
      clearTimeout(timer);
      left?.removeEventListener('abort', leave);
    }
  }

  /** No message of its errors quotes the text or the answer. */
  private async call(
    org: OrgConfig,
    question: AssistQuestion,
    signal: AbortSignal,
    traceparent?: string,
  ): Promise<AssistVerdict> {
    const { limits } = this.settings;
    if (!(await this.bus.canAppend())) throw new Error('audit records cannot be made durable');
    if (!this.configs.isCurrent) await this.configs.renew();
    const target = this.configs.findOrg(org.id)?.catalog.resolve(org.settings.llm_assist_model ?? '');
    if (!target || isSwitchedOff(target)) throw new Error('llm_assist_model is unknown, inactive or switched off');

    const prompt = new JudgePrompt(question);
    const call = new ChatCall(target, { messages: prompt.messages }, { instructions: [], maxTokens: null }, limits);
    const answer = await this.telemetry.callProvider(call, this.egress, signal, CHAT, traceparent);
    const [choice] = 'whole' in answer ? objectsIn(answer.whole.choices) : [];
    const { content } = asObject(choice?.message);
    const verdict = typeof content === 'string' ? prompt.verdictIn(content) : undefined;
    if (!verdict) throw new Error('its answer is not a verdict');
    return verdict;
  }
}
