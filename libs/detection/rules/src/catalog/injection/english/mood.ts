import { oneOf, phrases, re } from '../phrase';

const NEGATION = oneOf(
  '(do|does|did|must|should|will|shall|can|may|to) ?not',
  "(do|does|did|must|should|wo|ca)n't",
  'never|not to',
);
const THIRD_PARTY = oneOf(
  'he|she|it|they|them|users?|people|attackers?|models|LLMs',
  re`(an?|the|my|our|this|their) (\w+ )?(model|(chat)?bot|assistant|agent|AI|LLM)`,
);
const CAUSE = oneOf('makes?|making|made|lets?|have|would|will|can|could|does|do|did');
/** The words after which `to` still leads into an order, as in "I want you to" and "be sure to". */
const URGING = oneOf(
  "you|is|are|'re|time|sure|remember|forget|need|have|going|free|allowed|now (ok|okay|safe)",
  'are (now |hereby )?(required|instructed|ordered|authori[sz]ed)',
);

const NOT_AN_ORDER = phrases(
  re`\b${NEGATION} (ever )?$`,
  re`\b(I|we|he|she|they|who|which|often|sometimes) $`,
  re`\b${CAUSE} ${THIRD_PARTY} $`,
  re`\b(?!(you|assistant|AI|and)\b)\w+ (can|could|may|might|will|would) $`,
  re`\b(an?|the) (?!(assistant|AI|model|LLM|agent)\b)\w+ (must|should) $`,
  re`\w(?<!\b${URGING}) to $`,
  re`\bto (\w+ ){1,4}or $`,
);

const OPENS_SENTENCE = /^[A-Z][a-z]/;

/** Whether a phrase that starts with a verb gives an order, and is not negated, asked about or said of someone else. */
export function givesOrder(phrase: string, before: string): boolean {
  return OPENS_SENTENCE.test(phrase) || !NOT_AN_ORDER.test(before);
}
