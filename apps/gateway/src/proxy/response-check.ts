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
  editResponse,
  type PlaceholderMap,
  replaceInProxy,
  segmentsOf,
  StreamGuard,
  type Texts,
} from '@sallyport/proxy/stream-redaction';
import { Decider, requireInspected } from '../inspection/decider';
import { InspectionServices } from '../inspection/inspection-services';
import { requireTextLimit } from '../inspection/text-limit';
import { ToolguardClient } from '../inspection/toolguard-client';
import { blockOf } from './blocks';
import type { ProxyContext } from './proxy-context';
import { judgeToolCalls } from './tool-calls';

/** A client whose stream has failed for want of a service must not wait out the whole limit again, for the record's scan. */
const SECOND_TRY_MS = 2000;

type Extra = Pick<InspectionRequest, 'watch' | 'uninspected' | 'waitsForTier3'>;

@Injectable()
export class ResponseChecks {
  constructor(
    readonly ports: InspectionServices,
    readonly decider: Decider,
    readonly toolguard: ToolguardClient,
    readonly settings: Settings,
  ) {}

  /** For the model that is now serving a request. */
  for(passage: ProxyContext, placeholders: PlaceholderMap): ResponseCheck {
    return new ResponseCheck(this, passage, placeholders);
  }
}

/** Applies policy to one response, whole or streamed. It knows no wire format, and stops a response by throwing a `Block`. */
export class ResponseCheck {
  private readonly needs: ResponseNeeds;
  /** A detector may fail for one piece of a stream, and be back by its end. */
  private readonly degraded = new Set<string>();
  private wasUnavailable = false;

  constructor(
    private readonly services: ResponseChecks,
    private readonly passage: ProxyContext,
    private readonly placeholders: PlaceholderMap,
  ) {
    this.needs = responseNeeds(passage.exchange.principal.org, passage.ruling.subject);
  }

  /** Whether policy could change or stop the text. */
  get isEnforcing(): boolean {
    return this.needs.watch !== undefined;
  }

  get restores(): boolean {
    return !this.placeholders.isEmpty;
  }

  /** No part of a tool call may go out before all of it has been judged. */
  get holdsToolCalls(): boolean {
    return this.passage.exchange.principal.org.settings.tool_policy !== null;
  }

  /** `written` are the calls as the model wrote them, and `edited` as the client would get them. */
  judgeToolCalls(written: readonly ToolCall[], edited: readonly ToolCall[]): Promise<void> {
    const restored = written.map(({ name, args }) => ({ name, args: this.placeholders.restore(args, true) }));
    return judgeToolCalls(this.services.toolguard, this.passage, restored, edited);
  }

  async editWhole({ fields, uninspected }: Texts): Promise<void> {
    const segments = segmentsOf(fields, 'response');
    const inspection = await this.keep(segments, uninspected);
    if (inspection) {
      this.enforce(inspection, (segment) => fields[segment]?.path);
      if (!isAtLeast(this.passage.ruling.decision.action, inspection.decision.action))
        this.passage.announce(inspection.decision);
    }
    editResponse(fields, inspection?.edits ?? [], this.placeholders);
  }

  /** A provider's refusal may quote what policy keeps from the client. Text that cannot be cleared is withheld. */
  async cleanError(error: Record<string, unknown>): Promise<void> {
    if (!this.isEnforcing) return;
    const fields = Object.entries(error).flatMap(([key, text]) =>
      typeof text === 'string' ? { key, text, source: 'assistant' as const } : [],
    );
    const { edits, unavailable } = await this.inspect(segmentsOf(fields, 'response'), {});
    fields.forEach(
      ({ key, text }, index) => (error[key] = unavailable ? '[REDACTED]' : edited(text, edits[index] ?? [])),
    );
  }

  guard({ waitsForTier3 }: { waitsForTier3: boolean }): StreamGuard {
    const { needs, placeholders } = this;
    const { textBytes, bodyBytes } = this.services.settings.limits;
    const judge = async (segments: Segment[], part: Extra): Promise<Inspection> =>
      this.enforce(await this.inspect(segments, part));
    return new StreamGuard({
      needs,
      placeholders,
      judge,
      waitsForTier3,
      maxTextBytes: needs.isRead ? textBytes : bodyBytes,
    });
  }

  /**
   * Inspects all that a stream brought, for the record. If it ended well, a block that only the whole text shows still
   * stops it, and tier 3's verdicts on text that has gone out are given as corrections.
   */
  async conclude(guard: StreamGuard, { isWhole }: { isWhole: boolean }): Promise<Correction[]> {
    const inspection = await this.keep(guard.segments, [...guard.uninspected]);
    return inspection && isWhole && this.isEnforcing ? guard.corrections(this.enforce(inspection).edits) : [];
  }

  private async keep(segments: Segment[], uninspected: string[]): Promise<Inspection | undefined> {
    if (!this.needs.isRead && uninspected.length === 0) return undefined;
    requireTextLimit(this.services.settings, segments);
    const inspection = await this.inspect(segments, { uninspected });
    this.passage.response = { segments, inspection: { ...inspection, degraded: [...this.degraded] } };
    return inspection;
  }

  private async inspect(segments: Segment[], extra: Extra): Promise<Inspection> {
    const { exchange, ruling } = this.passage;
    const { org, key } = exchange.principal;
    const blocksCanaries = org.settings.canary_tokens.length > 0;
    // The record is wanted even if the caller has left.
    const signal = this.wasUnavailable ? AbortSignal.timeout(SECOND_TRY_MS) : undefined;
    const ports = this.services.ports.for({ ...exchange, signal });
    const inspection = await inspect(ports, org, {
      segments,
      subject: ruling.subject,
      caller: key.id,
      replace: replaceInProxy,
      blocksCanaries,
      waitsFor: 'read',
      conversation: ruling.conversation,
      ...extra,
    });
    if (!this.degraded.has('custom_patterns')) this.services.decider.reportTimeouts(exchange, inspection.timedOut);
    this.wasUnavailable ||= inspection.unavailable;
    for (const name of inspection.degraded) this.degraded.add(name);
    return inspection;
  }

  private enforce(inspection: Inspection, pathOf?: (segment: number) => string | undefined): Inspection {
    requireInspected(inspection);
    if (inspection.decision.action === 'BLOCK') throw blockOf(inspection, this.passage.exchange.principal.org, pathOf);
    return inspection;
  }
}
