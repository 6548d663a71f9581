const TEMPLATE =
  /^(?:\$[{(]|\$[A-Z_][A-Z\d_]*$|\$[a-z_][a-zA-Z_]*$|\$\d$|\$env:|[#%]?\{|%\(|%\w+%$|%[sv]$|<.*>$|<%|<[a-z_-]+$|\[.*\]$|\[[A-Z]+$)|\$\{|\{\{/;
const FILLER = /^(.)\1*$|x{8}|X{8}|^x{3}|\*{3}|•{3}|\.{3}/;
const STAND_IN =
  /(?:^|[^a-z])(?:(?:your|insert)(?:[_ -]|api|pass|key|token|secret)|placeholder|redacted|replace[_ -]?(?:me|with|this)|change[_ -]?(?:me|this)$|goes[_ -]here)/i;
const TOKEN_PARTS = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const LONGEST_WORD = 18;

/** A template, a mask or a prompt to the reader, standing where a secret would. */
export function isPlaceholder(value: string): boolean {
  return TEMPLATE.test(value) || FILLER.test(value) || STAND_IN.test(value);
}

/** Whether a value is made of words, as the name of a variable, a class or a file is. */
export function readsAsWords(value: string): boolean {
  const parts = value.match(TOKEN_PARTS) ?? [];
  const numbers = parts.filter((part) => part < 'A');
  const words = parts.filter((part) => part >= 'A');
  const letters = words.join('');
  // Abbreviations are let off, but they must not be most of the value.
  const spoken = words.filter((word) => word.length >= 3 && word.length <= LONGEST_WORD && canBeSpoken(word));
  const capitals = letters.replace(/[a-z]/g, '').length;
  return (
    numbers.length <= 2 &&
    numbers.every(({ length }) => length <= 4) &&
    spoken.join('').length >= 0.65 * letters.length &&
    (capitals === letters.length || capitals <= 0.35 * letters.length)
  );
}

function canBeSpoken(word: string): boolean {
  return /[aeiouy]/i.test(word) && !/[^aeiouy]{5}|q[^ul]|[jvz][^aeiouyslz]/i.test(word);
}

/** Whether a value could have come from a random generator. */
export function looksGenerated(value: string): boolean {
  return !isPlaceholder(value) && !readsAsWords(value);
}
