import {
  invisiblesAsSpaces,
  type MappedText,
  normalize,
  overlap,
  type Payload,
  sentenceStarts,
  type Span,
  splitsPair,
  unescapeText,
} from '@sallyport/detection/text';
import type { ScreenModel } from './model';
import type { Head, Run } from './runs';

/** A window's context is about as much text as an encoder reads at once. */
const WINDOW_LENGTH = 256;
/** JSON inside JSON is escaped twice. */
const ESCAPE_LAYERS = 2;

export interface ScreenOptions {
  readonly heads: readonly Head[];
  /** What the text's encoded runs decode to. */
  readonly payloads?: readonly Pick<Payload, 'start' | 'end' | 'text'>[];
}

export interface ScoredWindow extends Span {
  readonly detector: 'injection' | 'toxicity';
  readonly score: number;
  /** The window with the sentences around it, for an encoder to read. */
  readonly context: Span;
  /** For a window inside an encoded run, its decoded context. The span is then the whole run. */
  readonly decoded?: string;
}

type ScoredRun = Omit<ScoredWindow, 'context'>;

/** A text as the model reads it: normalised, and with its escapes undone. */
export function readableForm(original: string): Pick<MappedText, 'text' | 'toOriginal'> {
  let last = normalize(original);
  const steps = [last];
  for (let layer = 0; layer < ESCAPE_LAYERS; layer += 1) {
    const { mapped, runs } = unescapeText(last.text);
    if (runs.length === 0) break;
    steps.push(mapped, (last = normalize(mapped.text)));
  }
  return { text: last.text, toOriginal: (span) => steps.reduceRight((each, step) => step.toOriginal(each), span) };
}

/** Every window of a text that scores 0.5 or more. A detector that has no such window gives its best one. */
export function screenText(model: ScreenModel, text: string, { heads, payloads = [] }: ScreenOptions): ScoredWindow[] {
  let windows = windowsOf(model, text, heads);
  // An invisible character may split a word or stand for a space, so such a text is read both ways.
  const spaced = invisiblesAsSpaces(text);
  if (spaced !== text) windows = bestForEachSpan(windows.concat(windowsOf(model, spaced, heads)));
  for (const { start, end, text: hidden } of payloads) {
    for (const window of windowsOf(model, hidden, heads)) {
      const decoded = hidden.slice(window.context.start, window.context.end);
      windows.push({ ...window, start, end, context: { start, end }, decoded });
    }
  }
  const best: Partial<Record<ScoredWindow['detector'], ScoredWindow>> = {};
  for (const window of windows) if (window.score > (best[window.detector]?.score ?? -1)) best[window.detector] = window;
  return windows.filter((window) => window.score >= 0.5 || window === best[window.detector]);
}

function bestForEachSpan(windows: ScoredWindow[]): ScoredWindow[] {
  const rising = windows.sort((a, b) => a.score - b.score);
  return [...new Map(rising.map((window) => [`${window.detector} ${window.start} ${window.end}`, window])).values()];
}

function windowsOf(model: ScreenModel, original: string, heads: readonly Head[]): ScoredWindow[] {
  const form = readableForm(original);
  const results = model.runsOf(form.text);
  const runs: ScoredRun[] = [];
  const doubted: ScoredRun[] = [];
  for (const head of heads) {
    const { high, best } = results[head];
    const scored = ({ start, end, value }: Run): ScoredRun => {
      return { detector: head === 'toxic' ? 'toxicity' : 'injection', start, end, score: model.scoreOf(head, value) };
    };
    for (const run of high) doubted.push(scored(run));
    if (high.length === 0 && best.end > 0) runs.push(scored(best));
  }
  const windows = runs.map((run): ScoredWindow => ({ context: run, ...run })).concat(inContext(form.text, doubted));
  return windows.map(({ detector, score, start, end, context }) => {
    const span = form.toOriginal({ start, end });
    return { detector, score, start: span.start, end: span.end, context: form.toOriginal(context) };
  });
}

/** Makes a window of each run, best first. A run joins a better one if it overlaps it and lies within its context. */
function inContext(text: string, runs: ScoredRun[]): ScoredWindow[] {
  const windows: ScoredWindow[] = [];
  // For each detector and offset, the number of the window that has it in its context, counting from 1.
  const owners: Partial<Record<ScoredRun['detector'], Uint32Array>> = {};
  for (const run of runs.sort((a, b) => b.score - a.score)) {
    const owner = (owners[run.detector] ??= new Uint32Array(text.length));
    const index = (owner[run.start] ?? 0) - 1;
    const better = windows[index];
    if (better && overlap(run, better) && run.end <= better.context.end) {
      windows[index] = { ...better, start: Math.min(better.start, run.start), end: Math.max(better.end, run.end) };
      continue;
    }
    const context = widened(text, run);
    const number = windows.push({ context, ...run });
    for (let at = context.start; at < context.end; at += 1) owner[at] ||= number;
  }
  return windows;
}

/** Adds the whole sentences on each side of a run that fit in a window. */
function widened(text: string, run: Span): Span {
  const room = Math.max(0, WINDOW_LENGTH - (run.end - run.start));
  const from = Math.max(0, run.start - Math.max(room >> 1, room - (text.length - run.end)));
  const [first = run.start - from] = from === 0 ? [0] : sentenceStarts(text.slice(from, run.start));
  const start = from + first;
  const to = Math.max(run.end, start + WINDOW_LENGTH);
  const end = to >= text.length ? text.length : run.end + ([...sentenceStarts(text.slice(run.end, to))].at(-1) ?? 0);
  return { start: splitsPair(text, start) ? start - 1 : start, end: splitsPair(text, end) ? end + 1 : end };
}
