import {
  invisiblesAsSpaces,
  type MappedText,
  normalize,
  type Payload,
  sentenceStarts,
  type Span,
  splitsPair,
  unescapeText,
} from '@sallyport/detection/text';
import type { ScreenModel } from './model';
import type { Head, Run } from './runs';

/** A run is widened to about as much text as an encoder reads at once, so that the encoder sees it in context. */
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
  /** For a window inside an encoded run, its decoded text. The span is then the whole run. */
  readonly decoded?: string;
}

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
  const windows = windowsOf(model, text, heads);
  // An invisible character may split a word or stand for a space, so such a text is read both ways.
  const spaced = invisiblesAsSpaces(text);
  if (spaced !== text) for (const window of windowsOf(model, spaced, heads)) windows.push(window);
  for (const { start, end, text: hidden } of payloads) {
    for (const window of windowsOf(model, hidden, heads))
      windows.push({ ...window, start, end, decoded: hidden.slice(window.start, window.end) });
  }
  const best: Partial<Record<ScoredWindow['detector'], ScoredWindow>> = {};
  for (const window of windows) if (window.score > (best[window.detector]?.score ?? -1)) best[window.detector] = window;
  return windows.filter((window) => window.score >= 0.5 || window === best[window.detector]);
}

function windowsOf(model: ScreenModel, original: string, heads: readonly Head[]): ScoredWindow[] {
  const form = readableForm(original);
  const results = model.runsOf(form.text);
  const windows: ScoredWindow[] = [];
  const doubted: ScoredWindow[] = [];
  for (const head of heads) {
    const { high, best } = results[head];
    const scored = ({ start, end, value }: Run): ScoredWindow => {
      return { detector: head === 'toxic' ? 'toxicity' : 'injection', start, end, score: model.scoreOf(head, value) };
    };
    for (const run of high) doubted.push(scored(run));
    if (high.length === 0 && best.end > 0) windows.push(scored(best));
  }
  return windows.concat(covering(form.text, doubted)).map(({ detector, score, start, end }) => {
    const span = form.toOriginal({ start, end });
    return { detector, score, start: span.start, end: span.end };
  });
}

/** Makes a window of each run, best first, unless the run lies wholly inside the windows that are already made. */
function covering(text: string, runs: ScoredWindow[]): ScoredWindow[] {
  const covered: Partial<Record<ScoredWindow['detector'], Uint8Array>> = {};
  return runs
    .sort((a, b) => b.score - a.score)
    .flatMap((run) => {
      const isCovered = (covered[run.detector] ??= new Uint8Array(text.length));
      if (!isCovered.subarray(run.start, run.end).includes(0)) return [];
      const { start, end } = widened(text, run);
      isCovered.fill(1, start, end);
      return { ...run, start, end };
    });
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
