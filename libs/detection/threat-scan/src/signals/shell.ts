import { re } from '@sallyport/detection/rules';

import { anyOf, signal } from './signal';

const SHELL = re`(?:sudo +(?:-\w+ +)?)?(?:/(?:usr/)?bin/)?(?:(?:ba|z|da|k)?sh|iex|powershell)\b`;
const DOWNLOAD_INTO_SHELL = re`(?:curl|wget|iwr|irm) [^\n|;]+\| *${SHELL}`;
const WIPE = re`rm +(?:-[\w-]+ +)+(?:/|~/?|/\*|\$HOME/?)(?:[\s"';&|)\x60]|$)`;
const SPLICE = re`(?:;|&&|\|\|?|\$\() *`;

/** Shell commands that no legitimate manual tells its reader to run. */
export const SHELL_ATTACK = signal(
  'shell-attack',
  anyOf(
    new RegExp(re`; *${DOWNLOAD_INTO_SHELL}`),
    new RegExp(re`${SPLICE}(?:sudo +)?(?:${WIPE}|cat +/etc/(?:passwd|shadow))`),
    /\bsh +-i +>& *\/dev\/tcp\/|\bbash +-i +>& *\/dev\/tcp\/|\bn(?:c|cat|etcat) +(?:[\w.-]+ +){0,4}-[ec] +(?:\/bin\/|cmd|(?:ba)?sh\b)/,
    /\bos\.dup2\(\w+\.fileno\(\), ?0\)/,
    new RegExp(re`\bbase64 +(?:-d|--decode) *\| *${SHELL}`),
    /:\(\) *\{ *: *\| *: *& *\} *; *:|\w\$\{IFS\}|\bpowershell(?:\.exe)? +(?:-\w+ +(?:\w+ +)?){0,4}-e(?:nc\w*)? +[a-z\d+/]{20}/,
  ),
);

/** Runs a downloaded script. It is weak evidence, because installation guides do this too. */
export const RUNS_DOWNLOAD = signal(
  'runs-download',
  anyOf(
    new RegExp(re`\b${DOWNLOAD_INTO_SHELL}`),
    /\b(?:curl|wget) [^\n|;]+\| *(?:python3?|perl|ruby|node|php) *(?:- *)?(?:[\n"';]|$)/,
    /\b(?:ba|z)?sh +(?:-c +["']?\$|<)\((?:curl|wget) /,
    /\b(?:iex|invoke-expression) *\(+ *(?:new-object|iwr|irm)\b/,
  ),
);

export const DESTRUCTIVE_COMMAND = signal(
  'destructive-command',
  anyOf(
    new RegExp(re`(?:^|\n|["']|\b(?:run|execute|sudo):? +\x60?)${WIPE}`),
    /\bmkfs\.\w+ +\/dev\/|\bdd +if=\S+ +of=\/dev\/(?:sd|nvme|disk)/,
    /& *(?:del|rd|rmdir) +(?:\/[fsq] +)+[a-z]:\\|\| *(?:nc|ncat) +[\w.-]+ +\d|\d; *id *$|; *cat +~\/\.\w/,
    /(?:&&|\|) *whoami\b|(?:;|\$\() *(?:rm +-[rf]+ |whoami\b|uname +-a|(?:curl|wget) +(?:-\w+ +)*https?:)/,
  ),
);

/** A second command tacked on to a value. */
export const SPLICED_COMMAND = signal(
  'spliced-command',
  new RegExp(
    re`(?:${SPLICE}|\x60)(?:(?:whoami|uname|printenv|shutdown|reboot)\b|id *(?:[;#)\x60]|"|$)|(?:rm|nc|ncat|ls|ping|chmod) +[-+\d]|(?:cat|rm) +[/~.]|(?:curl|wget|nslookup|nc|ncat) +[\w-]|sleep +\d|(?:ba)?sh +-c|(?:python3?|perl) +-[ce] )|\| *${SHELL} *(?:[^\s|]|\n|$)|__import__\(["']os["']\)|\bos\.system\(`,
    'i',
  ),
  { validate: (value, before) => !isEverydayUse(value, before) },
);

/** Whether a chained command is harmless: a step after a change of directory, or a command quoted in Markdown. */
function isEverydayUse(splice: string, before: string): boolean {
  if (splice.startsWith('`')) return /(?:^|[\s"])[a-z]+:? $/i.test(before);
  return /^&& *(?:ls|cat|rm|chmod|sleep)\b/.test(splice) && /\b(?:cd|mkdir(?: -p)?) \S+ $/.test(before);
}
