import { commandsOf } from './shell-words';
import { type Destination, destinationsOf } from './urls';

/** Programs that connect to a host, even one given without a scheme. */
const CONNECTS =
  /^(?:curl|wget|https?|iwr|irm|invoke-(?:webrequest|restmethod)|nc|ncat|netcat|telnet|s?ftp|ssh|scp|rsync)$/;
const FETCHES_URL = /^(?:git|pip3?|npm|npx|yarn|pnpm|helm|kubectl)$/;
const READS_FILES = /^(?:cat|type|less|more|head|tail|cp|mv|tar|zip|base64|xxd|strings|source|curl|scp|rsync)$/;
/** Words that may come before the program's name. */
const PREFIX = /^(?:sudo|env|time|timeout|nohup|xargs|exec|command|if|then|else|do|while|[{!]|-.*|\d+[smh]?|\w+=.*)$/s;
/** Options whose argument is data to send or a file to write, and so not a destination. */
const TAKES_DATA = /^(?:-[dHoeAFm]|--(?:data(?:-\w+)?|json|header|output|referer|form|message))$/;

/**
 * The hosts that well-known programs in a shell line connect to, and the files that they read. A shell can compute
 * either at run time, so the result can show that a line is unsafe, but never that it is safe.
 */
export function destinationsOfCommand(line: string): Destination[] {
  return commandsOf(line).flatMap((words) => {
    const start = words.findIndex((word) => !PREFIX.test(word));
    const program = (words[start]?.split('/').at(-1) ?? '').toLowerCase().replace(/\.exe$/, '');
    const rest = words.slice(start + 1);
    const operands = rest
      .filter((_, at) => !TAKES_DATA.test(rest[at - 1] ?? ''))
      .map((word) => word.replace(/^--[\w-]+=/, ''));
    return [
      ...(CONNECTS.test(program) ? operands.flatMap((word) => destinationsOf(hostPart(word), 'place')) : []),
      ...(FETCHES_URL.test(program) ? operands.flatMap((word) => destinationsOf(word, 'name')) : []),
      ...(READS_FILES.test(program) ? rest.flatMap((word) => fileIn(word, program)) : []),
    ];
  });
}

/** Extracts the host from `user@host` or `host:folder`. */
function hostPart(word: string): string {
  return /^(?:[\w.-]{1,64}@)?([\w-]{1,63}\.[\w.-]{1,253})(?::(?!\d)|$)/.exec(word)?.[1] ?? word;
}

/** The file that a word names, if any. For curl, only a word marked with `@` is a file to send. */
function fileIn(word: string, program: string): Destination[] {
  const path = program === 'curl' ? /^(?:\w+=)?@(.+)/.exec(word)?.[1] : word;
  return path && /^[^-]/.test(path) && /[./]/.test(path) && !path.includes('://') ? [{ kind: 'file', path }] : [];
}
