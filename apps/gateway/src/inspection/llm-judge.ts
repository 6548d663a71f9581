import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import { Keyring } from '@sallyport/platform/crypto';
import { asObject, objectsIn } from '@sallyport/platform/json';
import { causeOf, idsOf, Logger, Settings } from '@sallyport/platform/runtime';
import type { AssistQuestion, AssistVerdict } from '@sallyport/policy/pipeline';
import { CHAT } from '@sallyport/proxy/formats';
import { parseAnswer, translatorFor } from '@sallyport/proxy/translators';
import { isSwitchedOff, readAll, signedRequest, upstreamOf } from '@sallyport/proxy/upstreams';
import { LRUCache } from 'lru-cache';
import { ConfigCache } from '../config/config-cache';
import type { OrgConfig } from '../config/org-config';
import type { Exchange } from '../exchange';
import { ProviderClient } from '../upstreams/provider-client';
import { JudgePrompt } from './judge-prompt';
import { Recorder } from './recorder';

const REMEMBERED_VERDICTS = 50_000;

/** Asks an organization's `llm_assist_model` about a text. A chat's history is asked about once. */
@Injectable()
export class LlmJudge {
  private readonly verdicts = new LRUCache<string, AssistVerdict>({ max: REMEMBERED_VERDICTS });

  constructor(
    private readonly configs: ConfigCache,
    private readonly keyring: Keyring,
    private readonly recorder: Recorder,
    private readonly providers: ProviderClient,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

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

  /** None of the errors that this throws quotes the text or the answer. */
  private async call(
    org: OrgConfig,
    question: AssistQuestion,
    signal: AbortSignal,
    traceparent?: string,
  ): Promise<AssistVerdict> {
    const { limits } = this.settings;
    if (!(await this.recorder.canRecord())) throw new Error('audit records cannot be made durable');
    if (!this.configs.isCurrent) await this.configs.renew();
    const target = this.configs.findOrg(org.id)?.catalog.resolve(org.settings.llm_assist_model ?? '');
    if (!target || isSwitchedOff(target)) throw new Error('llm_assist_model is unknown, inactive or switched off');

    const prompt = new JudgePrompt(question);
    const translator = translatorFor({ client: 'chat/completions', provider: upstreamOf(target).speaks });
    const { api } = translator;
    const settings = { model: target.model, extraFields: [], additions: { instructions: [], maxTokens: null } };
    const body = Buffer.from(JSON.stringify(translator.request({ messages: prompt.messages }, settings)));
    const request = await signedRequest(target, api, body);
    const answer = await this.providers.call({ target, api, request, signal, traceparent }, async (reply, span) => {
      const completion = translator.answer(parseAnswer(await readAll(reply.body, limits.bodyBytes), limits.jsonDepth));
      span?.answered();
      span?.end('ok', CHAT.usageOf(completion));
      return completion;
    });
    const [choice] = objectsIn(answer.choices);
    const { content } = asObject(choice?.message);
    const verdict = typeof content === 'string' ? prompt.verdictIn(content) : undefined;
    if (!verdict) throw new Error('its answer is not a verdict');
    return verdict;
  }
}
