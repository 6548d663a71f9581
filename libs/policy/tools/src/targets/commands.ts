import { commandsOf } from './shell-words';
import { type Lead, leadsOf } from './urls';

/** These take a host with no scheme too. */
const CONNECTS =
  /^(?:curl|wget|https?|iwr|irm|invoke-(?:webrequest|restmethod)|nc|ncat|netcat|telnet|s?ftp|ssh|scp|rsync)$/;
const FETCHES_URL = /^(?:git|pip3?|npm|npx|yarn|pnpm|helm|kubectl)$/;
const READS_FILES = /^(?:cat|type|less|more|head|tail|cp|mv|tar|zip|base64|xxd|strings|source|curl|scp|rsync)$/;
/** What may stand before the program. */
const PREFIX = /^(?:sudo|env|time|timeout|nohup|xargs|exec|command|if|then|else|do|while|[{!]|-.*|\d+[smh]?|\w+=.*)$/s;
/** The next word is something to send or a file to write, and no destination. */
const TAKES_DATA = /^(?:-[dHoeAFm]|--(?:data(?:-\w+)?|json|header|output|referer|form|message))$/;

/**
 * What the well-known programs in a shell line connect to, and the files that they read. A shell can compute either, so
 * this finds faults and never vouches for a line.
 */
export function leadsOfCommand(line: string): Lead[] {
  return commandsOf(line).flatMap((words) => {
    const start = words.findIndex((word) => !PREFIX.test(word));
    const program = (words[start]?.split('/').at(-1) ?? '').toLowerCase().replace(/\.exe$/, '');
    const rest = words.slice(start + 1);
    const operands = rest
      .filter((_, at) => !TAKES_DATA.test(rest[at - 1] ?? ''))
      .map((word) => word.replace(/^--[\w-]+=/, ''));
    return [
      ...(CONNECTS.test(program) ? operands.flatMap((word) => leadsOf(hostPart(word), 'place')) : []),
      ...(FETCHES_URL.test(program) ? operands.flatMap((word) => leadsOf(word, 'name')) : []),
      ...(READS_FILES.test(program) ? rest.flatMap((word) => fileIn(word, program)) : []),
    ];
  });
}

/** Of `user@host` and `host:folder`, the host. */
function hostPart(word: string): string {
  return /^(?:[\w.-]{1,64}@)?([\w-]{1,63}\.[\w.-]{1,253})(?::(?!\d)|$)/.exec(word)?.[1] ?? word;
}

/** Curl marks a file to send with `@`. */
function fileIn(word: string, program: string): Lead[] {
  const path = program === 'curl' ? /^(?:\w+=)?@(.+)/.exec(word)?.[1] : word;
  return path && /^[^-]/.test(path) && /[./]/.test(path) && !path.includes('://') ? [{ kind: 'file', path }] : [];
}
