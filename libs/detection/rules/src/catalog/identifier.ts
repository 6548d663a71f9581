import type { Category } from '@sallyport/contracts/proto';

import { AMBIGUOUS_BELOW, type Examples, type Rule } from '../rule';
import { compact } from './support/checksums';
import { grouped, WHOLE_CODE, WHOLE_WORD } from './support/numbers';
import { amid } from './support/samples';

/** A number or code that is known by its name, and sometimes by its layout alone. */
export interface Identifier {
  readonly name: string;
  readonly type: string;
  /** What it is, with its article: `A Brazilian CPF`. */
  readonly is: string;
  /** In any letter case. Each `~` is a gap between groups. */
  readonly pattern: RegExp;
  /** Its names, which stand before it. The examples use the first. */
  readonly words: readonly [string, ...string[]];
  /** Its layout is so telling that a wrong check digit is forgiven near its name, and not only right after it. */
  readonly labelsFromAfar?: true;
  /** Both are given the letters and digits alone, in capitals. A labelled value is found despite its checksum. */
  readonly validate?: (code: string) => boolean;
  readonly checksum?: (code: string) => boolean;
  /** Is given the value as it was written, and the text before it. */
  readonly rejects?: (value: string, before: string) => boolean;
  /** A layout that needs no name, and how sure it is. */
  readonly alone?: readonly [layout: RegExp, confidence: number];
  /** The first is in the layout that stands alone, if there is one. */
  readonly samples: readonly [string, ...string[]];
  /** Has the right shape and fails the checksum. */
  readonly mistyped?: string;
}

export const AMBIGUOUS = 0.4;

/** Within a longer row of digit groups, a value is a piece of something else. */
const NEXT_GROUP = / \d{3,4}\b/;
const LAST_GROUP = /\b\d{3,4} $/;

export function identifiers(category: Category, list: readonly Identifier[]): Rule[] {
  return list.map((identifier) => {
    const { name, type, is, pattern, words, validate, rejects, checksum, alone, samples, labelsFromAfar } = identifier;
    const edges = samples.some((sample) => /^[a-z]/i.test(sample)) ? WHOLE_WORD : WHOLE_CODE;
    const isSpaced = /\d \d/.test(samples[0]);
    return {
      name,
      type,
      category,
      description: `${is}, ${alone && alone[1] >= AMBIGUOUS_BELOW ? 'in its usual layout or ' : ''}after its name.`,
      pattern: grouped(pattern),
      ...edges,
      ...(isSpaced && { notFollowedBy: new RegExp(`${edges.notFollowedBy.source}|${NEXT_GROUP.source}`, 'i') }),
      validate: (value, before) =>
        !(/\d \d/.test(value) && LAST_GROUP.test(before)) &&
        !rejects?.(value, before) &&
        (validate?.(compact(value)) ?? true),
      checksum: checksum && ((value) => checksum(compact(value))),
      confidence: { bare: alone?.[1] ?? 0, inContext: checksum ? 0.95 : 0.85, ...(checksum && { mistyped: 0.6 }) },
      context: { words, withinChars: 40, side: 'before', labelsFromAfar },
      standsAlone: alone?.[0],
      yieldsTo: ['CREDIT_CARD', 'IBAN', 'API_KEY', 'PRIVATE_KEY'],
      examples: () => examplesOf(identifier),
    };
  });
}

function examplesOf({ words: [label], samples, alone, mistyped }: Identifier): Examples {
  const bare = amid('See ', samples[0], '.');
  const isSure = alone && alone[1] >= AMBIGUOUS_BELOW;
  return {
    finds: [
      ...samples.map((sample) => amid(`${label}: `, sample, '.')),
      amid(`{"${label.replaceAll(' ', '_')}":"`, samples[0].toLowerCase(), '"}'),
      ...(isSure ? [bare] : []),
      ...(mistyped
        ? [amid(`${label} no. `, mistyped), amid(`{"${label.replaceAll(' ', '_')}Value":"`, mistyped, '"}')]
        : []),
    ],
    ambiguous: alone && !isSure ? [bare] : [],
    ignores: [
      { text: `${label}: ${samples[0]}${'0'.repeat(12)}`, because: 'too long' },
      ...(alone ? [] : [{ text: bare.text, because: 'nothing names it' }]),
      ...(mistyped ? [{ text: `See ${mistyped}.`, because: 'wrong check digit, and nothing names it' }] : []),
    ],
  };
}
