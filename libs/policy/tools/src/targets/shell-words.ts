const TOKEN = /[;&|\n()`]|[\s<>]|'[^']*'|"[^"\\]*(?:\\[^][^"\\]*)*"|\\[^]|[^;&|()`\s<>'"\\]+|[^]/g;
const SUBSTITUTES = /\$\(|`/;
const RUNS_NEXT_WORD = /^(?:-[a-z]*c|eval)$/i;
const MAX_DEPTH = 3;

/** Splits a shell line into simple commands, and each command into unquoted words. Nothing is expanded. */
export function commandsOf(line: string, depth = 0): string[][] {
  const commands: string[][] = [];
  let words: string[] = [];
  let word = '';
  const endWord = (): void => {
    const isLine = RUNS_NEXT_WORD.test(words.at(-1) ?? '') || SUBSTITUTES.test(word);
    if (isLine && depth < MAX_DEPTH) for (const inner of commandsOf(word, depth + 1)) commands.push(inner);
    if (word) words.push(word);
    word = '';
  };
  for (const [token] of `${line} \n`.matchAll(TOKEN)) {
    if (/^[;&|\n()`]/.test(token)) {
      endWord();
      if (words.length > 0) commands.push(words);
      words = [];
    } else if (/^[\s<>]/.test(token)) endWord();
    else if (token.startsWith("'")) word += token.slice(1, -1);
    else if (token.startsWith('"')) word += token.slice(1, -1).replace(/\\(?:\n|([$`"\\]))/g, '$1');
    else if (token !== '\\\n') word += token.replace(/^\\/, '');
  }
  return commands;
}
