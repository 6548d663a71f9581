import type { ModelTask } from '@sallyport/contracts/proto';
import { packedWindows, sentenceWindows, type Span } from '@sallyport/detection/text';
import type { ModelProfile, Window } from '@sallyport/ml/catalog';

const WINDOWS = {
  ner: { size: 600, overlap: 160, bySentence: true },
  topics: { size: 600, overlap: 120 },
  // Its text is one excerpt, which should stay whole.
  tier3: { size: 1000, overlap: 200 },
} satisfies Record<string, Window>;

/** GLiNER is trained on about this many labels at once. */
const LABELS_A_RUN = { ner: 20, other: 1 };

/** Escapes may stand for letters, and so may symbols such as circled ones. */
const MAY_HOLD_LETTERS = /[a-z%&\\\u0080-\uffff]/i;

/** Each run of a model that a reading needs, from the start of its text. A window without a letter needs none. */
export function* runsOf(
  profile: ModelProfile,
  reading: ModelTask,
  text: string,
): Generator<Span & { labels: string[] }> {
  const { detector, labels } = reading;
  const window: Window =
    detector === 'injection' || detector === 'toxicity' ? profile[detector].window : WINDOWS[detector];
  const step = LABELS_A_RUN[detector === 'ner' ? 'ner' : 'other'];
  // A tagger reads each sentence of a window alone, so its windows may be packed, and need repeat nothing.
  const isTagged = detector === 'ner' && profile.ner.kind === 'tagger';
  const spans =
    reading.bySentence || (window.bySentence && !isTagged)
      ? sentenceWindows(text, window)
      : packedWindows(text, window, isTagged ? 0 : window.overlap);
  for (const span of spans) {
    if (!MAY_HOLD_LETTERS.test(text.slice(span.start, span.end))) continue;
    for (let at = 0; at === 0 || at < labels.length; at += step) yield { ...span, labels: labels.slice(at, at + step) };
  }
}
