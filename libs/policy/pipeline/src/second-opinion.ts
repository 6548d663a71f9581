import {
  type Finding,
  isDocument,
  type Mark,
  type ScanResponse,
  type ScreenWindow,
  type Segment,
} from '@sallyport/contracts/proto';
import { overlap } from '@sallyport/detection/text';
import { type DetectorCalls, SECOND_OPINION } from './detector-calls';
import { findingsOver } from './edits';
import type { FindingRules } from './finding-rules';
import { FINDING, marksFor, type TaskResult, UNBACKED_IN_DOCUMENT } from './model-findings';
import { DETECTORS, type PlannedTask } from './model-plan';

/** From this score on, an encoder that disagrees with the screen can stop a block, but cannot clear the finding. */
const SCREEN_IS_SURE = 0.7;
/** A rule's hit under this confidence may be innocent. */
const RULE_IS_SURE = 0.8;
/** How much of a rule's hit, which runs to the end of its paragraph, the encoder reads. */
const HIT_LENGTH = 256;
/** How many windows one request may send. The inference service reads fewer still, but has older ones in its cache. */
const MAX_WINDOWS = 64;

/** A window that an encoder could check. Its mark starts with the screen's score. */
interface Doubt {
  readonly task: PlannedTask;
  readonly segment: Segment;
  readonly mark: Mark;
  /** What the encoder is to read. */
  readonly text: string;
  /** The rules' injection hits that overlap it. */
  readonly hits: readonly Finding[];
}

export interface ScreenedText {
  readonly segments: readonly Segment[];
  readonly scan: ScanResponse | undefined;
  /** For each segment, the offset up to which it is settled. */
  readonly ends: readonly number[];
}

/**
 * The results of the screen's tasks, after an encoder has checked the windows in doubt. Every such window is a finding
 * on the screen's score alone, so an encoder that is busy or down can leave a false alarm but cannot lose a finding.
 */
export async function screenResults(
  calls: DetectorCalls,
  rules: FindingRules,
  tasks: readonly PlannedTask[],
  { segments, scan, ends }: ScreenedText,
): Promise<TaskResult[]> {
  if (!scan?.screen) return [];
  const windows = bySegment(scan.screen.windows);
  const hits = bySegment(scan.findings.filter(({ type }) => type === 'PROMPT_INJECTION'));
  const doubts: Doubt[] = [];
  const results = tasks.flatMap((task): TaskResult | [] => {
    const segment = segments[task.segment];
    if (!segment) return [];
    calls.note(DETECTORS[task.purpose], true);
    const own = (windows[task.segment] ?? []).filter(
      ({ detector, end }) => detector === task.purpose && end <= (ends[task.segment] ?? 0),
    );
    const ownHits = task.purpose === 'injection' ? (hits[task.segment] ?? []) : [];
    const marks = marksOf(task, segment, own, ownHits, doubts);
    return { marks, isComplete: true, ...task };
  });
  // With `llm_only`, the judge's scores replace the screen's.
  if (doubts.length > 0 && calls.hasModels && calls.config.settings.engine !== 'llm_only') {
    const reportsScores = !calls.request.isProxied;
    await askEncoder(
      calls,
      doubts.filter((doubt) => couldChangeRequest(doubt, rules) || (reportsScores && !isSettledByRules(doubt))),
    );
  }
  return results;
}

function bySegment<Item extends { segment: number }>(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) (groups[item.segment] ??= []).push(item);
  return groups;
}

/** A task's marks, in order. The doubts among them are added to `doubts`. */
function marksOf(
  task: PlannedTask,
  segment: Segment,
  windows: ScreenWindow[],
  hits: readonly Finding[],
  doubts: Doubt[],
): Mark[] {
  const label = task.purpose === 'injection' ? 'attack' : 'toxic';
  const near = findingsOver(windows.sort(byStart), hits);
  const unsureHits = new Set(hits.filter(({ confidence }) => confidence < RULE_IS_SURE));
  const marks = windows.map(({ start, end, score, decoded, contextStart, contextEnd }, index) => {
    const mark = { start, end, label, score };
    if (score < FINDING) return mark;
    const overlapping = (near[index] ?? []).filter((hit) => overlap(hit, mark));
    for (const hit of overlapping) unsureHits.delete(hit);
    doubts.push({
      task,
      segment,
      mark,
      text: decoded ?? segment.text.slice(contextStart, contextEnd),
      hits: overlapping,
    });
    return mark;
  });
  for (const hit of unsureHits) {
    const mark = { start: hit.start, end: Math.min(hit.end, hit.start + HIT_LENGTH), label, score: 0 };
    doubts.push({ task, segment, mark, text: segment.text.slice(mark.start, mark.end), hits: [hit] });
    marks.push(mark);
  }
  return marks.sort(byStart);
}

function byStart(a: { start: number }, b: { start: number }): number {
  return a.start - b.start;
}

function isSettledByRules({ hits }: Doubt): boolean {
  return hits.length > 0 && hits.every(({ confidence }) => confidence >= RULE_IS_SURE);
}

function couldChangeRequest({ task, segment, hits }: Doubt, rules: FindingRules): boolean {
  // An encoder never lowers a rule's confidence.
  if (hits.length > 0) return hits.some((hit) => rules.dependsOnConfidence(hit, segment, hit.confidence, 1));
  if (task.purpose === 'toxicity')
    return rules.dependsOnConfidence({ type: 'TOXICITY', category: 'content', tier: 2 }, segment, 0, 1);
  const highest = isDocument(segment.source) ? UNBACKED_IN_DOCUMENT : 1;
  return rules.dependsOnConfidence({ type: 'PROMPT_INJECTION', category: 'attack', tier: 2 }, segment, 0, highest);
}

/** Replaces the score of each mark that the encoder has time for. */
async function askEncoder(calls: DetectorCalls, doubts: Doubt[]): Promise<void> {
  const suspicionOf = ({ mark, hits }: Doubt): number => Math.max(mark.score, hits[0]?.confidence ?? 0);
  // The inference service reads the last text first.
  const asked = doubts
    .sort((a, b) => suspicionOf(a) - suspicionOf(b))
    .filter(({ task }, index) => task.isRequired || index >= doubts.length - MAX_WINDOWS);
  if (asked.length < doubts.length) calls.missing.add(SECOND_OPINION);
  const results = await calls.secondOpinions(
    asked.map(({ task, text }) => ({
      detector: DETECTORS[task.purpose],
      text: text.toWellFormed(),
      labels: [],
      segment: task.segment,
      isRequired: task.isRequired,
    })),
  );
  asked.forEach(({ mark, segment }, index) => {
    const result = results[index];
    if (!result) return;
    const encoder = marksFor(result, segment).reduce((most, { score }) => Math.max(most, score), 0);
    // A window that was read only in part can raise the score, but cannot clear it.
    if (result.isComplete || encoder >= FINDING) mark.score = combinedScore(mark.score, encoder);
  });
}

function combinedScore(screen: number, encoder: number): number {
  if (encoder >= FINDING) return Math.max(screen, encoder);
  return screen >= SCREEN_IS_SURE ? SCREEN_IS_SURE : (screen + encoder) / 2;
}
