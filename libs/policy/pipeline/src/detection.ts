import type { Finding, ScanResponse, Segment } from '@sallyport/contracts/proto';
import { sentenceStarts } from '@sallyport/detection/text';
import { isBorderline, judgeCanScore, readByJudge } from './assist';
import type { Calls } from './calls';
import type { Score } from './inspection';
import { byPlace, type Read, withModelFindings } from './model-findings';
import { DETECTORS, planModels, type Planned } from './model-plan';
import { judgeAmbiguous } from './tier3';

export interface Detected {
  readonly scan?: ScanResponse;
  readonly findings: Finding[];
  readonly settled: number[];
}

/** From one request's text to its findings: rules beside models, then tier 3 and the LLM judge where they are wanted. */
export class Detection {
  faint: Score[] = [];
  isDoubtful = false;
  /** What was left for later. */
  deferred: Planned[] = [];

  constructor(private readonly calls: Calls) {}

  /** `extra` segments are for the rules alone, and their findings are only in `scan`. */
  async first(extra: readonly Segment[]): Promise<Detected> {
    const { calls } = this;
    const { segments, watch, wantDecoded, waitsForTier3 } = calls.request;
    const { now, later } = this.plan(segments);
    this.deferred = later;
    const scanning = calls.scan(extra.length > 0 ? [...segments, ...extra] : segments, { watch, wantDecoded });
    // Of a stream, models read only what the rules have settled.
    const settled = watch ? settledOf(segments, await scanning, now) : segments.map(({ text }) => text.length);
    const [scan, reads] = await Promise.all([scanning, this.read(now, segments, settled)]);
    const own = (findings: Finding[] = []): Finding[] =>
      extra.length > 0 ? findings.filter(({ segment }) => segment < segments.length) : findings;

    // What a client shows as the answer can be corrected later, so a stream does not wait for tier 3 there.
    const ambiguous = own(scan?.ambiguous).filter(({ source }) => !watch || waitsForTier3 || source !== 'assistant');
    const known = await this.withTier3(own(scan?.findings), ambiguous, segments);
    return { scan, settled, findings: await this.conclude(known, now, reads, settled) };
  }

  /** For texts as their edits have left them, which are not put to the judge again. */
  async again(edited: Segment[], origins: readonly number[]): Promise<Finding[]> {
    const { calls } = this;
    const planned = this.plan(edited).now.filter(({ interest }) => interest === 'acting');
    const ends = edited.map(({ text }) => text.length);
    const [scan, reads] = await Promise.all([calls.scan(edited), this.read(planned, edited, ends, origins)]);
    const known = await this.withTier3(scan?.findings ?? [], scan?.ambiguous ?? [], edited);
    return withModelFindings(known, reads, edited, calls.config, calls.filters).findings;
  }

  /** The findings so far, with those of the models that were left for later. */
  async rest(known: Finding[]): Promise<Finding[]> {
    const { segments } = this.calls.request;
    const ends = segments.map(({ text }) => text.length);
    this.calls.restartClock();
    return this.conclude(known, this.deferred, await this.read(this.deferred, segments, ends), ends);
  }

  /** Leaves out what is not wanted, and names what is wanted and cannot be done. */
  private plan(segments: readonly Segment[]): { now: Planned[]; later: Planned[] } {
    const { calls } = this;
    const { config, request, filters, hasModels } = calls;
    const { engine, llm_assist_model, on_uninspectable } = config.settings;
    const usesJudge = engine === 'llm_only' || engine === 'nge_fallback';
    const areMissing = config.models.areMissing && engine !== 'disabled';
    if (usesJudge && !llm_assist_model) calls.failed.add('llm_assist');
    if (!hasModels && filters.some(({ filter_type }) => filter_type === 'topic_block'))
      calls.failed.add('topic_filter');
    if (!hasModels && !usesJudge && !areMissing) return { now: [], later: [] };

    const wanted = planModels(config, request, segments, filters).filter(({ interest }) =>
      request.watch ? interest === 'acting' : !request.waitsFor || interest !== 'none',
    );
    for (const planned of wanted) {
      const { purpose, isRequired } = planned;
      if (areMissing && isRequired && !(engine === 'llm_only' && judgeCanScore(planned)))
        calls.failed.add(DETECTORS[purpose]);
      if (hasModels && purpose === 'own_types' && !config.models.findOwnTypes)
        (isRequired ? calls.failed : calls.missing).add(purpose);
    }
    // Text that a model leaves unread can itself be a reason to block.
    const defers = request.waitsFor === 'acting' && on_uninspectable === 'allow';
    const isLater = ({ interest }: Planned): boolean => defers && interest === 'read';
    return { now: wanted.filter((planned) => !isLater(planned)), later: wanted.filter(isLater) };
  }

  /** The local models' part of a plan, on each segment up to its end in `ends`. */
  private async read(
    planned: readonly Planned[],
    segments: readonly Segment[],
    ends: readonly number[],
    origins?: readonly number[],
  ): Promise<Read[]> {
    const { calls } = this;
    const { models, settings } = calls.config;
    if (!calls.hasModels) return [];
    // The last text is read first, and tools and instructions are older than any message, wherever a format puts them.
    const age = ({ segment }: Planned): number =>
      Number(['tool_description', 'system'].includes(segments[segment]?.source ?? ''));
    const asked = planned
      .toSorted((a, b) => age(b) - age(a))
      .flatMap((each) => {
        const { text = '', context: from = 0, location } = segments[each.segment] ?? {};
        const isLocal =
          !(settings.engine === 'llm_only' && judgeCanScore(each)) &&
          (each.purpose !== 'own_types' || models.findOwnTypes);
        const part = text.slice(from, ends[each.segment]);
        return isLocal && part ? { each, from, text: part, bySentence: location === 'response' } : [];
      });
    const results = await calls.infer(
      asked.map(({ each: { purpose, labels, isRequired, segment }, text, bySentence }) => ({
        ...{ detector: DETECTORS[purpose], labels, isRequired, text, bySentence },
        segment: origins?.[segment] ?? segment,
      })),
    );
    return asked.flatMap(({ each, from }, index) => {
      const result = results?.[index];
      if (!result) return [];
      return {
        ...each,
        ...result,
        marks: result.marks.map((mark) => ({ ...mark, start: mark.start + from, end: mark.end + from })),
      };
    });
  }

  private async withTier3(
    findings: Finding[],
    ambiguous: readonly Finding[],
    segments: readonly Segment[],
  ): Promise<Finding[]> {
    const { calls } = this;
    const { tier3_enabled, enforcement } = calls.config.settings;
    if (!tier3_enabled || !calls.hasModels) return findings;
    calls.note('tier3', calls.finished.has('rules'));
    if (ambiguous.length === 0) return findings;
    const { confirmed, isDoubtful } = await judgeAmbiguous(calls, ambiguous, segments, enforcement === 'enforce');
    this.isDoubtful ||= isDoubtful;
    return findings.concat(confirmed).sort(byPlace);
  }

  private async conclude(
    known: Finding[],
    planned: readonly Planned[],
    local: Read[],
    ends: readonly number[],
  ): Promise<Finding[]> {
    const { config, filters, request } = this.calls;
    const reads = await this.withJudge(known, planned, local, ends);
    if (reads.length === 0) return known;
    const { findings, faint } = withModelFindings(known, reads, request.segments, config, filters);
    this.faint = this.faint.concat(faint);
    return findings;
  }

  /** The judge's scores take the place of the local models'. It never lowers a rule's. */
  private async withJudge(
    known: Finding[],
    planned: readonly Planned[],
    local: Read[],
    ends: readonly number[],
  ): Promise<Read[]> {
    const { calls } = this;
    const { segments } = calls.request;
    const { engine } = calls.config.settings;
    if (engine !== 'llm_only' && engine !== 'nge_fallback') return local;
    const keyOf = ({ segment, purpose }: Planned): string => `${segment} ${purpose}`;
    const reads = new Map(local.map((read) => [keyOf(read), read]));
    const injections = known.filter(({ type }) => type === 'PROMPT_INJECTION');
    const wanted = planned.filter((each) => {
      const segment = segments[each.segment];
      if (!segment || (segment.context ?? 0) >= (ends[each.segment] ?? 0)) return false;
      return engine === 'llm_only'
        ? judgeCanScore(each)
        : isBorderline(reads.get(keyOf(each)) ?? each, segment, injections);
    });
    const settled = segments.map((segment, index) => ({
      ...segment,
      text: segment.text.slice(0, ends[index]),
      unfinished: false,
    }));
    for (const read of await readByJudge(calls, wanted, settled)) {
      reads.set(keyOf(read), read);
      calls.note(DETECTORS[read.purpose], true);
    }
    return [...reads.values()];
  }
}

/** Where a model reads an unfinished segment, only whole sentences are settled, and none that a rule's hit runs on from. */
function settledOf(
  segments: readonly Segment[],
  scan: ScanResponse | undefined,
  planned: readonly Planned[],
): number[] {
  return segments.map(({ text, unfinished, context = 0 }, index) => {
    const byRules = scan?.settled[index] ?? text.length;
    if (!unfinished || !planned.some(({ segment }) => segment === index)) return byRules;
    const hits = (scan?.findings ?? []).concat(scan?.ambiguous ?? []).filter(({ segment }) => segment === index);
    const starts = Array.from(
      sentenceStarts(text.slice(context, Math.max(context, byRules))),
      (start) => start + context,
    );
    return (
      starts.findLast((at) => hits.every(({ start, end }) => end <= at || at <= start)) ?? Math.min(context, byRules)
    );
  });
}
