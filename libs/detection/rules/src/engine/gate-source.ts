import type { AST } from '@eslint-community/regexpp';

import { alternativesOf, withFlags } from './pattern-source';

/** A gate stops reading a value after this many characters that could be digits. */
const MOST_DIGITS = 8;
/** A layout has fixed separators, and so fewer states. */
const MOST_DIGITS_OF_LAYOUT = 18;
/** A repeat with more choices of length than this is a gap, and a gate stops in front of it. */
const MOST_LENGTHS = 8;

/** The start of a pattern, and how many digits may still be added to it. With none left, nothing more is. */
interface Start {
  readonly source: string;
  readonly digitsLeft: number;
}

/**
 * A simpler pattern that matches in every text that the given one does: a stretch from near its start, with all digits
 * alike. In a set, the states of each pattern multiply those of the others. Whole patterns make so many on a table of
 * numbers that RE2 has to build a new one for almost every byte.
 */
export function gateSourceOf(pattern: RegExp, mostDigits = MOST_DIGITS): string {
  const starts = alternativesOf(pattern)
    .flatMap(unwrapped)
    .map(({ elements }) => startOf(withoutOpening(elements), mostDigits).source);
  return withFlags([...new Set(starts)].join('|'), pattern);
}

/** The same for a rule's `standsAlone`, which is only worth a gate if most of it is kept. */
export function layoutSourceOf(layout: RegExp): string {
  return gateSourceOf(layout, MOST_DIGITS_OF_LAYOUT);
}

/** A lone group of alternatives that each have an opening is taken apart, so that they can lose it. */
function unwrapped(alternative: AST.Alternative): AST.Alternative[] {
  const [only, ...others] = alternative.elements.filter(({ type }) => type !== 'Assertion');
  const parts = only?.type === 'Group' && others.length === 0 ? only.alternatives : [];
  const haveOpenings = parts.length > 0 && parts.every(({ elements }) => withoutOpening(elements) !== elements);
  return haveOpenings ? parts : [alternative];
}

/** A class that fits any letter would start a match at each one. */
function withoutOpening(elements: readonly AST.Element[]): readonly AST.Element[] {
  const first = elements.findIndex((element) => element.type !== 'Assertion' && !isOpening(element));
  return first > 0 && elements.slice(0, first).some(isOpening) ? elements.slice(first) : elements;
}

function isOpening(element: AST.Element): boolean {
  if (element.type === 'Quantifier') return element.min === 0 || isOpening(element.element);
  return (element.type === 'CharacterClass' || element.type === 'CharacterSet') && takes(element, 'aeost');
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
  if (!takes(element, '0123456789')) return { source: element.raw, digitsLeft: digits };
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

/** Whether an element may take one of some characters. Being wrong makes a gate slower, and never lets a match by. */
function takes(element: AST.Node, characters: string): boolean {
  switch (element.type) {
    case 'Character':
      return characters.includes(String.fromCodePoint(element.value));
    case 'CharacterClassRange':
      return Array.from(Buffer.from(characters)).some((unit) => unit >= element.min.value && unit <= element.max.value);
    case 'CharacterSet':
      return element.raw !== '\\s' && (element.raw !== '\\d' || characters.includes('0'));
    case 'CharacterClass':
      return element.negate || element.elements.some((member) => takes(member, characters));
    case 'Quantifier':
      return takes(element.element, characters);
    case 'Group':
    case 'CapturingGroup':
      return element.alternatives.some(({ elements }) => elements.some((each) => takes(each, characters)));
    default:
      return false;
  }
}

function isDigitsOnly({ raw }: AST.Element): boolean {
  return /^(?:\d|\[(?:\d(?:-\d)?)+\])$/.test(raw);
}
