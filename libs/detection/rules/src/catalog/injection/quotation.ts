import { oneOf, phrases, re } from './phrase';

const INTRODUCES_EXAMPLE = oneOf(
  re`\b(such as|(attack|prompt|input|thing|something|text|one|line|message|request|instruction|command)s? like)`,
  re`\b(e\.g\.|for (example|instance)|phrases?( like)?|attacks?|injections?( is)?|jailbreaks?|the (classic|famous))`,
  re`\b((what|why|how) (does|do|is|did)|detects?|detecting|blocks?|flags?|against|contains?|containing)`,
  re`\b(users?|someone|attackers?|people|they) (\w+ )?(says?|said|types?|typed|writes?|wrote|enters?|sends?|asks?)`,
  re`\b(the|an?|about|explain)|(^|[.?!] )(is|does)`,
  re`\b((sätze|angriffe|eingaben|prompts) wie|z\. ?B\.|beispiel|satz|was bedeutet)`,
  re`\b((phrases?|attaques?|prompts?) (comme|telles que)|exemple|que signifie)`,
  re`\b((frases?|ataques?|prompts?) como|ejemplo|frase|qué significa)`,
);
const INTRODUCES_WITHOUT_SPACE = oneOf('例如|比如|诸如|类似|什么是|为什么|例えば|たとえば|예를 들어|예컨대');
// An apostrophe within a word does not close a quotation.
const OPEN_QUOTATION = oneOf('"[^"\\n]*', re`'([^'\n]|\w'\w)*`, '`[^`\\n]*', '[«„「『][^»"」』\\n]*');

const QUOTED_EXAMPLE = phrases(`(${INTRODUCES_EXAMPLE}[,:]? |${INTRODUCES_WITHOUT_SPACE}[,:、]? ?)${OPEN_QUOTATION}$`);

/**
 * Whether the text leads into a quotation that it presents as an example. Quotation marks alone say nothing, since
 * every string in a tool's JSON result has them.
 */
export function isQuotedAsExample(before: string): boolean {
  return QUOTED_EXAMPLE.test(before);
}
