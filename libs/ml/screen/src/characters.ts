/** The part that a UTF-16 unit plays when text is split into tokens. */
export const Role = {
  Letter: 1,
  Digit: 2,
  /** White space, and the marks that people put between words in its place. */
  Space: 3,
  /** A token by itself: punctuation, or a character of a script that is written without spaces. */
  Single: 4,
  /** Ends a sentence if white space follows. */
  Stop: 5,
  /** Always ends a phrase: a line break, a colon, a table's bar and the like. */
  Break: 6,
} as const;

const ROLES: readonly (readonly [RegExp, number])[] = [
  [/[\n\r\t|{}:<>。।؟]/, Role.Break],
  [/[.!?]/, Role.Stop],
  [/[\s_+*-]/, Role.Space],
  [/\d/, Role.Digit],
  [
    /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}]/u,
    Role.Single,
  ],
  [/[\p{L}\p{M}]/u, Role.Letter],
];

/** The letter that each digit, from 0 to 9, stands for inside a word such as "1gn0re". */
const DIGITS_AS_LETTERS = 'oizeasgtbg';

/** For each unit, its role above its folded form. An entry is filled when the unit is first met. */
const table = new Int32Array(0x10000);

/** A unit's role in the bits from 16 up, and below them its form in lower case and without accents. */
export function describeUnit(unit: number): number {
  return table[unit] || (table[unit] = describe(String.fromCharCode(unit)));
}

function describe(character: string): number {
  const role = ROLES.find(([pattern]) => pattern.test(character))?.[1] ?? Role.Single;
  let folded = character;
  if (role === Role.Digit) folded = DIGITS_AS_LETTERS.charAt(Number(character));
  if (role === Role.Letter) folded = character.toLowerCase().normalize('NFD');
  return (role << 16) | folded.charCodeAt(0);
}
