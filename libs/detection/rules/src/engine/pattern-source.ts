import { type AST, RegExpParser } from '@eslint-community/regexpp';

/** A pattern in RE2's syntax with its flags inline, so that patterns with different flags can be combined. */
export function sourceOf(pattern: RegExp): string {
  return withFlags(pattern.source, pattern);
}

/**
 * Builds a pattern that, followed by `\z`, matches any end of a text that more text could turn into a match of the
 * given patterns in sequence, or whose match it could change. Each element may match the end of the text instead.
 */
export function unfinishedSourceOf(patterns: readonly RegExp[]): string {
  return patterns.map((pattern) => withFlags(eitherOf(alternativesOf(pattern)), pattern)).join('');
}

export function alternativesOf({ source, unicode }: RegExp): AST.Alternative[] {
  return new RegExpParser().parsePattern(source, 0, undefined, { unicode }).alternatives;
}

export function withFlags(source: string, { flags }: RegExp): string {
  return `(?${flags.replace(/[^ims]/g, '')}:${source})`;
}

function eitherOf(alternatives: readonly AST.Alternative[]): string {
  return alternatives.map(({ elements }) => elements.map(orEndOfText).join('')).join('|');
}

function orEndOfText(element: AST.Element): string {
  switch (element.type) {
    case 'Group':
    case 'CapturingGroup':
      return `(?:${eitherOf(element.alternatives)})`;
    case 'Quantifier': {
      const { min, max, element: repeated } = element;
      const isOneCharacter = repeated.type !== 'Group' && repeated.type !== 'CapturingGroup';
      const step = isOneCharacter && min === 0 ? repeated.raw : orEndOfText(repeated);
      return `${step}{${min},${max === Infinity ? '' : max}}`;
    }
    default:
      return `(?:${element.raw}|\\z)`;
  }
}
