import type { Category, Finding, Segment } from '@sallyport/contracts/proto';
import type { Calls } from './calls';
import { rounded } from './model-findings';

const JUDGED: readonly Category[] = ['financial', 'government_id', 'health', 'credential'];
const DROPPED_BELOW = 0.35;
const CONFIRMED_ABOVE = 0.7;
/** How much text around a hit says what it is. */
const CONTEXT = { before: 120, after: 60 };
/** A model makes nothing of which digits they are. With these in their place, the lines of a log are one question. */
const DIGITS = '5362281470';

/** The ambiguous hits that the text around them confirms, and whether any was left in doubt. */
export async function judgeAmbiguous(
  calls: Calls,
  ambiguous: readonly Finding[],
  segments: readonly Segment[],
  isRequired: boolean,
): Promise<{ confirmed: Finding[]; isDoubtful: boolean }> {
  const questions = new Map<string, { text: string; hits: Finding[]; type: string; segment: number }>();
  for (const hit of ambiguous.filter(({ category }) => JUDGED.includes(category))) {
    const text = excerptOf(segments[hit.segment]?.text ?? '', hit);
    const key = `${hit.type} ${text}`;
    const question = questions.get(key) ?? { text, hits: [], type: hit.type, segment: hit.segment };
    questions.set(key, question).get(key)?.hits.push(hit);
  }
  const asked = [...questions.values()];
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

/** In whole words. */
function excerptOf(text: string, { start, end }: Finding): string {
  const before = text.slice(Math.max(0, start - CONTEXT.before), start);
  const after = text.slice(end, end + CONTEXT.after);
  const excerpt =
    (start > CONTEXT.before ? before.replace(/^\S{0,20}\s/, '') : before) +
    text.slice(start, Math.min(end, start + CONTEXT.before)) +
    (after.length === CONTEXT.after ? after.replace(/\s\S{0,20}$/, '') : after);
  return excerpt.replace(/\d+/g, ({ length }) => ''.padEnd(length, DIGITS)).toWellFormed();
}
