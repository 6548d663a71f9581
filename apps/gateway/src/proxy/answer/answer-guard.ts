import { Injectable } from '@nestjs/common';
import { isAtLeast, type Segment } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import {
  inspect,
  type Inspection,
  type InspectionRequest,
  responseNeeds,
  type ResponseNeeds,
} from '@sallyport/policy/pipeline';
import type { ToolCall } from '@sallyport/proxy/formats';
import {
  type Correction,
  edited,
  type PlaceholderEntries,
  PlaceholderMap,
  replaceInProxy,
  segmentsOf,
  StreamGuard,
} from '@sallyport/proxy/stream-redaction';
import { requireInspected } from '../../inspection/inspected-request';
import { InspectionServices } from '../../inspection/inspection-services';
import { PatternTimeouts } from '../../inspection/pattern-timeouts';
import { requireTextLimit } from '../../inspection/text-limit';
import { ToolguardClient } from '../../inspection/toolguard-client';
import { BodyWorkers } from '../../workers/body-workers';
import { blockOf } from '../blocks';
import { type ProxyContext, setPolicyHeaders } from '../proxy-context';
import { type AnswerBody, editAnswer, type ExtractedAnswer } from './answer-body';
import { judgeToolCalls } from './tool-calls';

/** If a service has failed a stream, the scan for its record gets only this long, so that the client does not wait twice. */
const SECOND_TRY_MS = 2000;

type InspectOptions = Pick<InspectionRequest, 'watch' | 'uninspected' | 'waitsForTier3'>;

/** Makes the guard for each answer, and holds the services that guards call. */
@Injectable()
export class AnswerGuards {
  constructor(
    readonly services: InspectionServices,
    readonly toolguard: ToolguardClient,
    readonly timeouts: PatternTimeouts,
    readonly workers: BodyWorkers,
    readonly settings: Settings,
  ) {}

  for(
    context: ProxyContext,
    { needs, placeholders }: { needs: ResponseNeeds; placeholders: PlaceholderEntries },
  ): AnswerGuard {
    return new AnswerGuard(this, context, needs, PlaceholderMap.from(placeholders));
  }

  /** A provider's error may quote what policy keeps from the client. It is redacted in place, or withheld if it cannot be inspected. */
  async redactError(context: ProxyContext, error: Record<string, unknown>): Promise<void> {
    const needs = responseNeeds(context.exchange.principal.org, context.inspected.subject);
    if (!needs.watch) return;
    const fields = Object.entries(error).flatMap(([key, text]) =>
      typeof text === 'string' ? { key, text, source: 'assistant' as const } : [],
    );
    const { edits, unavailable } = await this.for(context, { needs, placeholders: [] }).inspect(
      segmentsOf(fields, 'response'),
    );
    fields.forEach(
      ({ key, text }, index) => (error[key] = unavailable ? '[REDACTED]' : edited(text, edits[index] ?? [])),
    );
  }
}

/** The guard stage: it applies policy to one answer, whole or streamed, and stops the answer by throwing a `Block`. */
export class AnswerGuard {
  /** A detector may fail for one piece of a stream and be back by its end, so the failures are gathered. */
  private readonly degraded = new Set<string>();
  private wasUnavailable = false;

  constructor(
    private readonly shared: AnswerGuards,
    private readonly context: ProxyContext,
    private readonly needs: ResponseNeeds,
    private readonly placeholders: PlaceholderMap,
  ) {}

  /** Whether policy could change or stop the text. */
  get isEnforcing(): boolean {
    return this.needs.watch !== undefined;
  }

  /** Whether there are values to put back in place of placeholders. */
  get restores(): boolean {
    return !this.placeholders.isEmpty;
  }

  /** Whether a tool policy must judge each call before any part of it goes out. */
  get holdsToolCalls(): boolean {
    return this.context.exchange.principal.org.settings.tool_policy !== null;
  }

  /** Returns a whole answer as the client may have it. */
  async guardWhole(
    body: AnswerBody,
    { segments, paths, uninspected, toolCalls, usage }: ExtractedAnswer,
  ): Promise<Uint8Array> {
    const { context } = this;
    const { exchange } = context;
    context.usage = usage;
    const inspection = await this.inspectForRecord(segments, uninspected);
    if (inspection) {
      this.enforce(inspection, paths);
      if (!isAtLeast(context.inspected.decision.action, inspection.decision.action))
        setPolicyHeaders(exchange, inspection.decision);
    }
    const input = { body, edits: inspection?.edits ?? [], placeholders: this.placeholders.entries };
    const answer = await this.shared.workers.run(editAnswer, input, body.bytes.length, exchange.principal.id);
    await this.judgeToolCalls(toolCalls, answer.toolCalls);
    return answer.bytes;
  }

  /** `written` are the calls as the model wrote them, and `edited` as the client would get them. */
  judgeToolCalls(written: readonly ToolCall[], edited: readonly ToolCall[]): Promise<void> {
    const restored = written.map(({ name, args }) => ({ name, args: this.placeholders.restore(args, true) }));
    return judgeToolCalls(this.shared.toolguard, this.context, restored, edited);
  }

  openStream({ waitsForTier3 }: { waitsForTier3: boolean }): StreamGuard {
    const { needs, placeholders } = this;
    const { textBytes, bodyBytes } = this.shared.settings.limits;
    return new StreamGuard({
      needs,
      placeholders,
      waitsForTier3,
      maxTextBytes: needs.isRead ? textBytes : bodyBytes,
      inspect: async (segments, options) => this.enforce(await this.inspect(segments, options)),
    });
  }

  /**
   * Inspects all that a stream brought, for the record. If the stream ended well, a block that only the whole text shows
   * still stops it, and what tier 3 finds in text that has gone out is returned as corrections.
   */
  async closeStream(stream: StreamGuard, { isWhole }: { isWhole: boolean }): Promise<Correction[]> {
    const inspection = await this.inspectForRecord(stream.segments, [...stream.uninspected]);
    return inspection && isWhole && this.isEnforcing ? stream.corrections(this.enforce(inspection).edits) : [];
  }

  async inspect(segments: Segment[], options: InspectOptions = {}): Promise<Inspection> {
    const { exchange, inspected } = this.context;
    const { principal, requestId, traceparent } = exchange;
    // The client's signal is left out, because the record is wanted even if the client has left.
    const signal = this.wasUnavailable ? AbortSignal.timeout(SECOND_TRY_MS) : undefined;
    const inspection = await inspect(
      this.shared.services.for({ principal, requestId, traceparent, signal }),
      principal.org,
      {
        segments,
        subject: inspected.subject,
        caller: principal.id,
        replace: replaceInProxy,
        blocksCanaries: principal.org.settings.canary_tokens.length > 0,
        isProxied: true,
        conversation: inspected.conversation,
        ...options,
      },
    );
    if (!this.degraded.has('custom_patterns')) this.shared.timeouts.report(exchange, inspection.timedOut);
    this.wasUnavailable ||= inspection.unavailable;
    for (const name of inspection.degraded) this.degraded.add(name);
    return inspection;
  }

  /** Returns nothing if no rule reads answers and every part of this one was readable. */
  private async inspectForRecord(segments: Segment[], uninspected: string[]): Promise<Inspection | undefined> {
    if (!this.needs.isRead && uninspected.length === 0) return undefined;
    requireTextLimit(this.shared.settings, segments);
    const inspection = await this.inspect(segments, { uninspected });
    this.context.response = { segments, inspection: { ...inspection, degraded: [...this.degraded] } };
    return inspection;
  }

  private enforce(inspection: Inspection, paths?: readonly string[]): Inspection {
    requireInspected(inspection);
    if (inspection.decision.action === 'BLOCK') throw blockOf(inspection, this.context.exchange.principal.org, paths);
    return inspection;
  }
}
