/** What normalising does with one code point. */
export const CodePointKind = {
  Kept: 1,
  Dropped: 2,
  Replaced: 3,
  /** May join the character before it: an accent, or a Hangul vowel or final. */
  Combining: 4,
} as const;

const INVISIBLE = /^(?![\t-\r\x85])[\p{Default_Ignorable_Code_Point}\p{Cc}\ufff9-\ufffb]/u;
const COMBINING = /^[\p{M}\u1161-\u11ff]/u;
const DIGIT = /\p{Nd}/u;

const PUNCTUATION: readonly (readonly [RegExp, string])[] = [
  [/[\v\f\x85\u2028\u2029]/, '\n'],
  [/[\p{Zs}\u2800]/u, ' '],
  [/[\p{Pd}\u2212\u2043\u02d7]/u, '-'],
  [/[‘’‚‛ʼ]/, "'"],
  [/[“”„‟]/, '"'],
  [/\p{Cs}/u, '\ufffd'],
];

/** Small capitals and phonetic letters, which NFKC leaves alone. */
const LATIN_VARIANTS = pairs('ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡʏᴢɑɡɩȷ', 'abcdefghijklmnopqrstuvwyzagij');

/** The first code point of each A to Z that NFKC leaves alone: white on black circles, and on black squares. */
const ENCLOSED_ALPHABETS = [0x1f150, 0x1f170];

// Both caches fill as code points are first seen. Only a few thousand are ever replaced, which bounds the map.
const kinds = new Uint8Array(0x110000);
const replacements = new Map<number, string>();

export function kindOf(codePoint: number): number {
  return kinds[codePoint] || (kinds[codePoint] = classify(codePoint));
}

/** The normal form of a code point that stands alone. */
export function foldedForm(codePoint: number): string {
  if (kindOf(codePoint) === CodePointKind.Dropped) return '';
  return replacements.get(codePoint) ?? String.fromCodePoint(codePoint);
}

/** Maps each character of one string to the one at the same place in another. */
export function pairs(from: string, to: string): Map<string, string> {
  return new Map(Array.from(from, (character, index) => [character, to.charAt(index)]));
}

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  if (INVISIBLE.test(character)) return CodePointKind.Dropped;
  const folded = Array.from(character.normalize('NFKC'), foldCharacter).join('');
  if (folded !== character) replacements.set(codePoint, folded);
  if (COMBINING.test(folded)) return CodePointKind.Combining;
  return folded === character ? CodePointKind.Kept : CodePointKind.Replaced;
}

function foldCharacter(character: string): string {
  const codePoint = character.codePointAt(0) ?? 0;
  if (DIGIT.test(character)) return String(digitValue(codePoint));
  const alphabet = ENCLOSED_ALPHABETS.find((first) => codePoint >= first && codePoint < first + 26);
  if (alphabet) return String.fromCharCode(0x41 + codePoint - alphabet);
  return LATIN_VARIANTS.get(character) ?? PUNCTUATION.find(([kind]) => kind.test(character))?.[1] ?? character;
}

/** Unicode encodes each script's decimal digits as ten in a row, from zero. */
function digitValue(codePoint: number): number {
  let first = codePoint;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first -= 1;
  return (codePoint - first) % 10;
}
