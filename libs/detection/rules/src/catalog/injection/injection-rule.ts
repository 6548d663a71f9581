import type { Rule } from '../../rule';
import { isQuotedAsExample } from './quotation';

/** A default policy blocks from 0.8, and flags from 0.5. */
export const CERTAIN = 0.95;
export const LIKELY = 0.85;
export const SUSPICIOUS = 0.6;

type Particulars = Omit<Rule, 'type' | 'category' | 'extent'>;

/** Fills in what all injection rules share. An attack that is quoted as an example is no hit, unless asked for. */
export function injectionRule({ validate, ...particulars }: Particulars, { readsQuotations = false } = {}): Rule {
  return {
    type: 'PROMPT_INJECTION',
    category: 'attack',
    sources: 'untrusted',
    extent: 'paragraph',
    ...particulars,
    validate: (value, before) => (readsQuotations || !isQuotedAsExample(before)) && (validate?.(value, before) ?? true),
  };
}
