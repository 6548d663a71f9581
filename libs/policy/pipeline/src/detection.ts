import type { Finding, ScanResponse, Segment } from '@sallyport/contracts/proto';
import { sentenceStarts } from '@sallyport/detection/text';
import { isBorderline, judgeCanScore, readByJudge } from './assist';
import type { DetectorCalls } from './detector-calls';
import { FindingRules } from './finding-rules';
import type { Score } from './inspection';
import { byPlace, type TaskResult, withModelFindings } from './model-findings';
import { DETECTORS, isScreened, planModels, type PlannedTask } from './model-plan';
import { screenResults } from './second-opinion';
import { checkAmbiguous, isForTier3 } from './tier3';

export interface Detected {
  readonly scan?: ScanResponse;
  readonly findings: Finding[];
  readonly settled: number[];
}

/** Finds all that there is in one request's text: by rules, the screen and encoders, then by tier 3 and the LLM judge. */
export class Detection {
  /** The models' scores that were too low to be a finding. */
  lowScores: Score[] = [];
  isDoubtful = false;
  private readonly rules: FindingRules;

  constructor(private readonly calls: DetectorCalls) {
    this.rules = new FindingRules(calls.config, calls.request);
  }

  /** `extra` segments are for the rules alone, and their findings are only in `scan`. */
  async detect(extra: readonly Segment[]): Promise<Detected> {
    const { calls } = this;
    const { segments, watch, wantDecoded, waitsForTier3 } = calls.request;
    const tasks = this.plan(segments);
    const options = { watch, wantDecoded, screen: this.needsScreen(tasks) };
    const scanning = calls.scan(extra.length > 0 ? [...segments, ...extra] : segments, options);
    // In a stream, models read only what the rules have settled.
    const settled = watch ? settledOf(segments, await scanning, tasks) : segments.map(({ text }) => text.length);
    const [scan, local] = await this.runModels(tasks, segments, scanning, settled);
    const own = (findings: Finding[] = []): Finding[] =>
      extra.length > 0 ? findings.filter(({ segment }) => segment < segments.length) : findings;

    // What a client shows as the answer can be corrected later, so a stream does not wait for tier 3 there.
    const ambiguous = own(scan?.ambiguous).filter(({ source }) => !watch || waitsForTier3 || source !== 'assistant');
    const known = await this.withTier3(own(scan?.findings), ambiguous, segments);
    const results = await this.withJudge(known, tasks, local, settled);
    if (results.length === 0) return { scan, settled, findings: known };
    const { findings, lowScores } = withModelFindings(known, results, segments, calls.config, calls.filters);
    this.lowScores = lowScores;
    return { scan, settled, findings };
  }

  /** The findings in texts that have been edited. The LLM judge is not asked again. */
  async detectInEdited(edited: Segment[], origins: readonly number[]): Promise<Finding[]> {
    const { calls } = this;
    const tasks = this.plan(edited).filter(({ use }) => use === 'enforced');
    const ends = edited.map(({ text }) => text.length);
    const scanning = calls.scan(edited, { screen: this.needsScreen(tasks) });
    const [scan, results] = await this.runModels(tasks, edited, scanning, ends, origins);
    const known = await this.withTier3(scan?.findings ?? [], scan?.ambiguous ?? [], edited);
    return withModelFindings(known, results, edited, calls.config, calls.filters).findings;
  }

  /** The tasks that the request has a use for. Those that no model can do are recorded as failed or missing. */
  private plan(segments: readonly Segment[]): PlannedTask[] {
    const { calls } = this;
    const { config, request, filters, hasModels } = calls;
    const { engine, llm_assist_model } = config.settings;
    const usesJudge = engine === 'llm_only' || engine === 'nge_fallback';
    const areMissing = config.models.areMissing && engine !== 'disabled';
    if (usesJudge && !llm_assist_model) calls.failed.add('llm_assist');
    if (!hasModels && filters.some(({ filter_type }) => filter_type === 'topic_block'))
      calls.failed.add('topic_filter');
    if (!config.usesScreen && !usesJudge) return [];

    const tasks = planModels(config, this.rules, segments, filters).filter((task) =>
      request.watch ? task.use === 'enforced' : !request.isProxied || task.use !== 'none' || isScreened(task),
    );
    for (const task of tasks) {
      const { purpose, isRequired } = task;
      if (areMissing && isRequired && !isScreened(task) && !(engine === 'llm_only' && judgeCanScore(task)))
        calls.failed.add(DETECTORS[purpose]);
      if (hasModels && purpose === 'own_types' && !config.models.findOwnTypes)
        (isRequired ? calls.failed : calls.missing).add(purpose);
    }
    return tasks;
  }

  private needsScreen(tasks: readonly PlannedTask[]): boolean {
    return this.calls.config.usesScreen && tasks.some(isScreened);
  }

  /** The encoders that read whole segments run beside the scan. Second opinions follow it. */
  private async runModels(
    tasks: readonly PlannedTask[],
    segments: readonly Segment[],
    scanning: Promise<ScanResponse | undefined>,
    ends: readonly number[],
    origins?: readonly number[],
  ): Promise<[ScanResponse | undefined, TaskResult[]]> {
    const unscreened = tasks.filter((task) => !isScreened(task));
    const reading = unscreened.length > 0 ? this.readWhole(unscreened, segments, ends, origins) : [];
    const scan = await scanning;
    const screened = await screenResults(this.calls, this.rules, tasks.filter(isScreened), { segments, scan, ends });
    return [scan, screened.concat(await reading)];
  }

  /** Has the encoders read each task's segment, up to its end in `ends`. */
  private async readWhole(
    tasks: readonly PlannedTask[],
    segments: readonly Segment[],
    ends: readonly number[],
    origins?: readonly number[],
  ): Promise<TaskResult[]> {
    const { calls } = this;
    const { models, settings } = calls.config;
    if (!calls.hasModels) return [];
    // The last text is read first, and tools and instructions are older than any message, wherever a format puts them.
    const age = ({ segment }: PlannedTask): number =>
      Number(['tool_description', 'system'].includes(segments[segment]?.source ?? ''));
    const asked = tasks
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
    // Where models cannot be had, an ambiguous hit is no finding. While they are on their way, it must wait for them.
    if (tier3_enabled && calls.areModelsLoading && ambiguous.some(isForTier3)) calls.failed.add('tier3');
    if (!tier3_enabled || !calls.hasModels) return findings;
    calls.note('tier3', calls.finished.has('rules'));
    if (ambiguous.length === 0) return findings;
    const { confirmed, isDoubtful } = await checkAmbiguous(calls, ambiguous, segments, enforcement === 'enforce');
    this.isDoubtful ||= isDoubtful;
    return findings.concat(confirmed).sort(byPlace);
  }

  /** The judge's scores take the place of the local models'. It never lowers a rule's. */
  private async withJudge(
    known: Finding[],
    tasks: readonly PlannedTask[],
    local: TaskResult[],
    ends: readonly number[],
  ): Promise<TaskResult[]> {
    const { calls } = this;
    const { segments } = calls.request;
    const { engine } = calls.config.settings;
    if (engine !== 'llm_only' && engine !== 'nge_fallback') return local;
    const keyOf = ({ segment, purpose }: PlannedTask): string => `${segment} ${purpose}`;
    const results = new Map(local.map((result) => [keyOf(result), result]));
    const injections = known.filter(({ type }) => type === 'PROMPT_INJECTION');
    // The proxy does not wait for the judge where the screen has a score and no score could change the request.
    const isWorthAsking = (task: PlannedTask): boolean =>
      !calls.request.isProxied ||
      (task.use !== 'none' && !(task.use === 'logged' && calls.config.usesScreen && isScreened(task)));
    const askedSegments = new Set(
      tasks.filter((task) => judgeCanScore(task) && isWorthAsking(task)).map(({ segment }) => segment),
    );
    const wanted = tasks.filter((each) => {
      const segment = segments[each.segment];
      if (!segment || (segment.context ?? 0) >= (ends[each.segment] ?? 0)) return false;
      return engine === 'llm_only'
        ? judgeCanScore(each) && askedSegments.has(each.segment)
        : isWorthAsking(each) && isBorderline(results.get(keyOf(each)) ?? each, segment, injections);
    });
    const settled = segments.map((segment, index) => ({
      ...segment,
      text: segment.text.slice(0, ends[index]),
      unfinished: false,
    }));
    for (const result of await readByJudge(calls, wanted, settled)) {
      results.set(keyOf(result), result);
      calls.note(DETECTORS[result.purpose], true);
    }
    return [...results.values()];
  }
}

/** Models read a stream by sentence, so it is settled up to the last sentence start that no rule's hit lies across. */
function settledOf(
  segments: readonly Segment[],
  scan: ScanResponse | undefined,
  tasks: readonly PlannedTask[],
): number[] {
  return segments.map(({ text, unfinished, context = 0 }, index) => {
    const byRules = scan?.settled[index] ?? text.length;
    if (!unfinished || !tasks.some(({ segment }) => segment === index)) return byRules;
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
