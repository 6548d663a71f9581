/** Padding, a line break or Markdown emphasis between two words does not change what a model reads. */
const SPACE = String.raw`[\s*]`;
const ACCENTED = /[à-ÿ]/g;

/** A vocabulary: any one of the words or fragments, which may themselves be lists joined by `|`. */
export function oneOf(...choices: string[]): string {
  return `(${choices.join('|')})`;
}

/**
 * A pattern, in any letter case, for any one of some phrases. They are regular expressions with three shorthands, none
 * of which may stand inside a character class: a space is any run of white space (and ` ?` an optional one), a group
 * never captures, and an accent may be left off its letter.
 */
export function phrases(...choices: string[]): RegExp {
  const source = choices
    .join('|')
    .replaceAll(' ?', `${SPACE}*`)
    .replaceAll(' ', `${SPACE}+`)
    .replace(/\\.|\((?!\?)/g, (token) => (token === '(' ? '(?:' : token))
    .replace(ACCENTED, (letter) => `[${letter}${letter.normalize('NFD').charAt(0)}]`);
  return new RegExp(source, 'i');
}

/** Keeps the backslashes of a fragment as they are written. */
export const re = String.raw;
