/** A set of code points, as sorted inclusive ranges that do not touch. */
export type CharSet = readonly (readonly [first: number, last: number])[];

export const LAST_CODE_POINT = 0x10ffff;
/** No letter or digit lies beyond the third plane. */
const LAST_LETTER = 0x3ffff;
const LAST_CASED = 0x1ffff;

export function setOf(characters: string): CharSet {
  return union(
    Array.from(characters, (character) => [character.codePointAt(0) ?? 0, character.codePointAt(0) ?? 0] as const),
  );
}

export function union(...sets: CharSet[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharSet): CharSet {
  const starts = [0, ...set.map(([, last]) => last + 1)];
  return starts
    .map((first, index) => [first, (set[index]?.[0] ?? LAST_CODE_POINT + 1) - 1] as const)
    .filter(([first, last]) => first <= last);
}

export function intersects(a: CharSet, b: CharSet): boolean {
  return a.some(([first, last]) => b.some((range) => range[0] <= last && first <= range[1]));
}

export const ANYTHING: CharSet = [[0, LAST_CODE_POINT]];
export const NON_ASCII: CharSet = [[0x80, LAST_CODE_POINT]];
/** ASCII digits are enough, since normalising converts the digits of every script to them. */
export const DIGITS: CharSet = [[0x30, 0x39]];
export const ASCII_WORD = union(
  DIGITS,
  [
    [0x41, 0x5a],
    [0x61, 0x7a],
  ],
  setOf('_'),
);
export const ASCII_SPACE = setOf(' \t\n\v\f\r');
export const SPACE = union(
  ASCII_SPACE,
  [
    [0x1c, 0x1f],
    [0x2000, 0x200a],
  ],
  setOf('\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000'),
);

let word: CharSet | undefined;

export function unicodeWord(): CharSet {
  if (word) return word;
  const ranges: [number, number][] = [];
  for (let point = 0x80; point <= LAST_LETTER; point += 1) {
    if (!/[\p{L}\p{N}]/u.test(String.fromCodePoint(point))) continue;
    const previous = ranges.at(-1);
    if (previous?.[1] === point - 1) previous[1] = point;
    else ranges.push([point, point]);
  }
  return (word = union(ASCII_WORD, ranges));
}

let letterForms: Map<number, CharSet> | undefined;

/** Maps each letter that has more than one case form to all of its forms. */
function formsByLetter(): Map<number, CharSet> {
  const groups = new Map<string, number[]>();
  for (let point = 0x41; point <= LAST_CASED; point += 1) {
    const letter = String.fromCodePoint(point);
    if (!/\p{Cased}/u.test(letter)) continue;
    // The Turkish dotted capital lowers to two characters.
    const key = letter === 'İ' ? 'I' : letter.toLowerCase().toUpperCase();
    groups.set(key, [...(groups.get(key) ?? []), point]);
  }
  const cased = [...groups.values()].filter(({ length }) => length > 1);
  return new Map(cased.flatMap((group) => group.map((point) => [point, group.map((form) => [form, form] as const)])));
}

export function inAnyCase(set: CharSet): CharSet {
  const forms = (letterForms ??= formsByLetter());
  const added: CharSet[] = [];
  for (const [first, last] of set) {
    const points =
      last - first < forms.size ? Array.from({ length: last - first + 1 }, (_, at) => first + at) : forms.keys();
    for (const point of points) if (first <= point && point <= last) added.push(forms.get(point) ?? []);
  }
  return union(set, added.flat());
}
