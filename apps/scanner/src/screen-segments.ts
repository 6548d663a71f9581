import { readFileSync } from 'node:fs';
import { isDocument, type ScreenWindow, type Segment } from '@sallyport/contracts/proto';
import type { Decoded } from '@sallyport/detection/rules';
import { encodedPayloads, sentenceWindows } from '@sallyport/detection/text';
import { type Head, type ScoredWindow, type ScreenDescription, ScreenModel, screenText } from '@sallyport/ml/screen';
import { packageFile } from '@sallyport/platform/runtime';

/** The screen undoes escapes by itself, so it is given only the runs in these encodings. */
const HIDING_ENCODINGS = ['base64', 'hex', 'unicode-tags'];
/** A response's sentence that is longer than this is cut into windows. */
const SENTENCE = { size: 600, overlap: 120 };

let loaded: ScreenModel | undefined;

/** The model that ships in the package. Each thread reads it once, when it is first needed. */
export function screenModel(): ScreenModel {
  return (loaded ??= new ScreenModel(
    JSON.parse(readFileSync(packageFile('models/screen.json'), 'utf8')) as ScreenDescription,
    readFileSync(packageFile('models/screen.bin')),
  ));
}

/** The screen's windows for one segment. `decoded` is what the rules decoded in it. */
export function screenSegment(segment: Segment, index: number, decoded: readonly Decoded[]): ScreenWindow[] {
  const { text, source, location } = segment;
  if (source === 'system') return [];
  const heads: Head[] = ['toxic'];
  if (source === 'user' || isDocument(source)) heads.push('attack');
  if (isDocument(source)) heads.push('planted');
  const payloads = decoded.filter(({ encoding }) => HIDING_ENCODINGS.includes(encoding));
  const windows =
    location === 'response' ? screenResponse(segment) : screenText(screenModel(), text, { heads, payloads });
  return windows.map(({ start, end, detector, score, decoded, context }) => ({
    segment: index,
    start,
    end,
    detector,
    score,
    decoded,
    contextStart: context.start,
    contextEnd: context.end,
  }));
}

/** Each sentence is scored alone, so a stream gets the same scores wherever it is cut. */
function screenResponse({ text, context = 0 }: Segment): ScoredWindow[] {
  const windows: ScoredWindow[] = [];
  let bestOfRest: ScoredWindow | undefined;
  for (const span of sentenceWindows(text.slice(context), SENTENCE)) {
    const offset = context + span.start;
    const sentence = text.slice(offset, context + span.end);
    for (const each of screenText(screenModel(), sentence, { heads: ['toxic'], payloads: encodedPayloads(sentence) })) {
      const around = { start: each.context.start + offset, end: each.context.end + offset };
      const window = { ...each, ...around, context: around };
      if (window.score >= 0.5) windows.push(window);
      else if (window.score > (bestOfRest?.score ?? -1)) bestOfRest = window;
    }
  }
  return bestOfRest ? [...windows, bestOfRest] : windows;
}
