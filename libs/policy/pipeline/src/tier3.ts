import type { Category, Finding, Segment } from '@sallyport/contracts/proto';
import type { DetectorCalls } from './detector-calls';
import { rounded } from './model-findings';

const CHECKED: readonly Category[] = ['financial', 'government_id', 'health', 'credential'];
const DROPPED_BELOW = 0.35;
const CONFIRMED_ABOVE = 0.7;
/** How much text around a hit says what it is. */
const CONTEXT = { before: 120, after: 60 };
/** The digits' values mean nothing to the model. Replacing them with these lets similar lines of a log share one run. */
const DIGITS = '5362281470';
/**
 * Three or more long numbers with nothing between them but punctuation and codes of a letter or two, as in a table. The
 * model learns as much from two of them, and reads those much faster.
 */
const NUMBER_LIST = /(?<!\d)\d{5,}(?:[^\p{L}\d]+(?:[A-Z]{1,2}[^\p{L}\d]+)?\d{5,}){2,}/gu;

export function isForTier3({ category }: Finding): boolean {
  return CHECKED.includes(category);
}

/** The ambiguous hits that the text around them confirms, and whether any was left in doubt. */
export async function checkAmbiguous(
  calls: DetectorCalls,
  ambiguous: readonly Finding[],
  segments: readonly Segment[],
  isRequired: boolean,
): Promise<{ confirmed: Finding[]; isDoubtful: boolean }> {
  const inputs = new Map<string, { text: string; hits: Finding[]; type: string; segment: number }>();
  for (const hit of ambiguous.filter(isForTier3)) {
    const text = excerptOf(segments[hit.segment]?.text ?? '', hit);
    const key = `${hit.type} ${text}`;
    const input = inputs.get(key) ?? { text, hits: [], type: hit.type, segment: hit.segment };
    inputs.set(key, input).get(key)?.hits.push(hit);
  }
  const asked = [...inputs.values()];
  const results = await calls.infer(
    asked.map(({ text, type, segment }) => ({ detector: 'tier3', text, labels: [type], segment, isRequired })),
  );
  const scored = asked.map(({ hits }, index) => ({
    hits,
    score: Math.max(0, ...(results?.[index]?.marks ?? []).map(({ score }) => score)),
  }));
  return {
    confirmed: scored
      .filter(({ score }) => score > CONFIRMED_ABOVE)
      .flatMap(({ hits, score }) =>
        hits.map((hit) => ({ ...hit, tier: 3, confidence: rounded(score), detector: 'tier3' })),
      ),
    isDoubtful: scored.some(({ score }) => score >= DROPPED_BELOW && score <= CONFIRMED_ABOVE),
  };
}

/** The text around a hit, cut at word boundaries. */
function excerptOf(text: string, { start, end }: Finding): string {
  const before = text.slice(Math.max(0, start - CONTEXT.before), start);
  const after = text.slice(end, end + CONTEXT.after);
  const value = text.slice(start, Math.min(end, start + CONTEXT.before));
  const excerpt =
    (start > CONTEXT.before ? before.replace(/^\S{0,20}\s/, '') : before) +
    value +
    (after.length === CONTEXT.after ? after.replace(/\s\S{0,20}$/, '') : after);
  return excerpt
    .replace(NUMBER_LIST, (list) => (list.includes(value) ? `${value}, ${value}` : list))
    .replace(/\d+/g, ({ length }) => ''.padEnd(length, DIGITS))
    .toWellFormed();
}
