import type { AST } from '@eslint-community/regexpp';

import { alternativesOf, withFlags } from './pattern-source';

/** A prefilter pattern ends after this many characters that could be digits. */
const MOST_DIGITS = 8;
/** The same limit for a layout, which can be longer because its fixed separators need fewer automaton states. */
const MOST_DIGITS_OF_LAYOUT = 18;
/** A prefilter pattern ends before a quantifier that allows more different lengths than this. */
const MOST_LENGTHS = 8;

/** The prefix of a pattern built so far, and how many more digits it may take. At zero, the prefix is complete. */
interface Start {
  readonly source: string;
  readonly digitsLeft: number;
}

/**
 * Simplifies a pattern for the prefilter, so that it still matches every text that the original does. It keeps a part
 * from near the start, and treats all digits alike. In an RE2 set, the states of each pattern multiply those of the
 * others, and whole patterns would make RE2 build a new state for almost every byte of a table of numbers.
 */
export function gateSourceOf(pattern: RegExp, mostDigits = MOST_DIGITS): string {
  const starts = alternativesOf(pattern)
    .flatMap(unwrapped)
    .map(({ elements }) => startOf(withoutLeadingWildcard(elements), mostDigits).source);
  return withFlags([...new Set(starts)].join('|'), pattern);
}

/** Simplifies a rule's `standsAlone` layout. More of it is kept, because a short prefix would filter out little. */
export function layoutSourceOf(layout: RegExp): string {
  return gateSourceOf(layout, MOST_DIGITS_OF_LAYOUT);
}

/** Splits a lone group whose alternatives each start with a wildcard, so that each wildcard can be dropped. */
function unwrapped(alternative: AST.Alternative): AST.Alternative[] {
  const [only, ...others] = alternative.elements.filter(({ type }) => type !== 'Assertion');
  const parts = only?.type === 'Group' && others.length === 0 ? only.alternatives : [];
  const haveWildcards =
    parts.length > 0 && parts.every(({ elements }) => withoutLeadingWildcard(elements) !== elements);
  return haveWildcards ? parts : [alternative];
}

/** Drops leading elements that are optional or match any letter, since they would start a match at every letter. */
function withoutLeadingWildcard(elements: readonly AST.Element[]): readonly AST.Element[] {
  const first = elements.findIndex((element) => element.type !== 'Assertion' && !isWildcard(element));
  return first > 0 && elements.slice(0, first).some(isWildcard) ? elements.slice(first) : elements;
}

function isWildcard(element: AST.Element): boolean {
  if (element.type === 'Quantifier') return element.min === 0 || isWildcard(element.element);
  return (element.type === 'CharacterClass' || element.type === 'CharacterSet') && canMatch(element, 'aeost');
}

function startOf(elements: readonly AST.Element[], digits: number): Start {
  let start: Start = { source: '', digitsLeft: digits };
  for (const element of elements) {
    if (start.digitsLeft === 0) break;
    const { source, digitsLeft } = stepOf(element, start.digitsLeft);
    start = { source: start.source + source, digitsLeft };
  }
  return start;
}

function stepOf(element: AST.Element, digits: number): Start {
  if (!canMatch(element, '0123456789')) return { source: element.raw, digitsLeft: digits };
  switch (element.type) {
    case 'Group':
    case 'CapturingGroup': {
      const starts = element.alternatives.map(({ elements }) => startOf(elements, digits));
      const left = starts.map(({ digitsLeft }) => digitsLeft);
      const source = `(?:${[...new Set(starts.map((start) => start.source))].join('|')})`;
      return { source, digitsLeft: left.includes(0) ? 0 : Math.max(...left) };
    }
    case 'Quantifier':
      return repeatOf(element, digits);
    default:
      return { source: isDigitsOnly(element) ? '\\d' : element.raw, digitsLeft: digits - 1 };
  }
}

function repeatOf({ element, min, max }: AST.Quantifier, digits: number): Start {
  const needed = startOf(Array<AST.Element>(min).fill(element), digits);
  if (max === min || needed.digitsLeft === 0) return needed;
  const once = stepOf(element, MOST_DIGITS);
  if (once.digitsLeft === 0 || (max !== Infinity && max - min > MOST_LENGTHS)) return { ...needed, digitsLeft: 0 };
  const more = max === Infinity ? '*' : `{0,${max - min}}`;
  return { ...needed, source: `${needed.source}(?:${once.source})${more}` };
}

/**
 * Whether an element can match one of the characters. A wrong answer only slows the prefilter, and never loses a match.
 */
function canMatch(element: AST.Node, characters: string): boolean {
  switch (element.type) {
    case 'Character':
      return characters.includes(String.fromCodePoint(element.value));
    case 'CharacterClassRange':
      return Array.from(Buffer.from(characters)).some((unit) => unit >= element.min.value && unit <= element.max.value);
    case 'CharacterSet':
      return element.raw !== '\\s' && (element.raw !== '\\d' || characters.includes('0'));
    case 'CharacterClass':
      return element.negate || element.elements.some((member) => canMatch(member, characters));
    case 'Quantifier':
      return canMatch(element.element, characters);
    case 'Group':
    case 'CapturingGroup':
      return element.alternatives.some(({ elements }) => elements.some((each) => canMatch(each, characters)));
    default:
      return false;
  }
}

function isDigitsOnly({ raw }: AST.Element): boolean {
  return /^(?:\d|\[(?:\d(?:-\d)?)+\])$/.test(raw);
}
