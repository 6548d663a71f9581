import { CATEGORIES, PLATFORM_RULE_PREFIX } from '@sallyport/contracts/proto';
import { BUILT_IN_RULES, type Rule } from '@sallyport/detection/rules';
import { plain, table } from './markdown';
import { sourcesSection } from './rule-sources';

const SCOPES = { all: '', untrusted: ' Not in `system` text.', documents: ' In documents only.' };

const INTRODUCTION = `# Built-in rules

These ${BUILT_IN_RULES.length} rules run for every organization. They only produce findings; [policy](policy.md) decides what happens.
A rule's id, which an override names, is \`${PLATFORM_RULE_PREFIX}\` and its name.

A confidence is for the value alone, unless it says otherwise. _In context_ means near one of the rule's words, such as the
identifier's name. _Mistyped_ means right after such a word, but with a failing checksum. A hit under 0.5 that needs
context is left to [tier 3](detection.md#tier-3).`;

function confidenceOf({ confidence }: Rule): string {
  if (typeof confidence === 'number') return String(confidence);
  const parts =
    'user' in confidence
      ? { '': confidence.user, ' in a document': confidence.document }
      : { '': confidence.bare, ' in context': confidence.inContext, ' mistyped': confidence.mistyped };
  return Object.entries(parts)
    .flatMap(([where, value]) => (value ? `${value}${where}` : []))
    .join(', ');
}

export function rulesPage(): string {
  const sections = CATEGORIES.flatMap((category) => {
    const rows = BUILT_IN_RULES.filter((rule) => rule.category === category).map((rule) => [
      `\`${rule.name}\``,
      `\`${rule.type}\``,
      confidenceOf(rule),
      plain(rule.description) + SCOPES[rule.sources ?? 'all'],
    ]);
    return rows.length > 0 ? [`## \`${category}\``, table(['Name', 'Type', 'Confidence', 'Finds'], rows)] : [];
  });
  return [INTRODUCTION, ...sections, sourcesSection()].join('\n\n');
}
