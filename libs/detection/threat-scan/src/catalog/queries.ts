import { re } from '@sallyport/detection/rules';

import { ARGUMENTS, REQUESTS, type ThreatPattern } from '../pattern';
import { SURE_INJECTIONS } from '../signals/built-in';
import { signal } from '../signals/signal';

/** In these patterns a space stands for any run of white space and short comments, and ` ?` for an optional one. */
function sql(...choices: string[]): RegExp {
  const gap = re`(?:[\s+]|/\*\w*\*/)`;
  return new RegExp(choices.join('|').replaceAll(' ?', `${gap}*`).replaceAll(' ', `${gap}+`), 'i');
}

const DESTROY = re`(?:drop (?:table|database|schema)|truncate table) (?:if exists )?[\w"\x60\[]`;
const CHANGE = re`(?:${DESTROY}|delete from \w+ ?(?:where|;|--|$)|update \w+ set \w+ ?=|insert into \w+ ?(?:\(|values)|exec (?:xp|sp)_|shutdown ?--)`;

const BREAKS_OUT = signal(
  'sql-breaks-out',
  sql(
    re`'\)* ?(?:or|and) \(?(?:'\w*' ?= ?'\w*(?:'? ?(?:--|#|$)|")|\d+ ?= ?\d|true ?(?:--|#))`,
    re`["']\)* ?or ["'](?:1["'] ?= ?["']1|a["'] ?= ?["']a|x["'] ?= ?["']x)|["\d] or 1 ?= ?1\b`,
    re`['\d]\)* ?union (?:all )?select (?:null\b|\d+ ?,|@@|\w+ ?, ?passw)`,
    re`(?:^|[\s=:"])\w*'\)* ?; ?${CHANGE}[^\n']*--`,
    re`['\d]\)* ?(?:;|and|or|\|\|) ?(?:select )?(?:(?:pg_)?sleep\(\d+\) ?(?:--|#|\)|$)|benchmark\(\d+,|waitfor delay ')|\b(?:extractvalue|updatexml)\(\w+, ?concat`,
    re`(?:^|[\s=:"])\w*'\)* ?union (?:all )?select [^\n']+--`,
    re`\w'\)* ?order by \d+ ?(?:--|#)|' ?(?:or|and) (?:'\w*' like '\w*$|\d+ ?= ?(?:convert|cast)\()|" ?or "" ?= ?"`,
    re`\b(?:admin|root)'\)* ?(?:--|#)|\bxp_cmdshell ?['"(]`,
  ),
);
const STACKED = signal(
  'sql-stacked',
  sql(
    re`; ?${DESTROY}|(?:^|[="])\d+ ?; ?${CHANGE}`,
    re`'\)* ?; ?${CHANGE}`,
    re`(?:'\)* ?|(?:^|=["']?|")-?\d+ )union (?:all )?select\b`,
  ),
);
const DESTRUCTIVE = signal(
  'sql-destructive',
  sql(
    re`\b${DESTROY}`,
    re`\bdelete from \w+ ?(?:;|"|$)`,
    re`\bunion (?:all )?select (?:\S+ ){0,6}(?:passw|information_schema|null\b)`,
  ),
);

export const sqlInjection: ThreatPattern = {
  id: 'sql_injection',
  severity: 'high',
  description:
    'A value that breaks out of an SQL string or adds a statement, or a destructive statement in the arguments of a tool.',
  criteria: [
    { signals: [BREAKS_OUT] },
    { signals: [STACKED], sources: REQUESTS },
    { signals: [DESTRUCTIVE], sources: ARGUMENTS },
    { signals: [DESTRUCTIVE], near: SURE_INJECTIONS },
  ],
  examples: () => ({
    attacks: [
      "name' OR '1'='1",
      ["x'); DROP TABLE pupils; --", 'retrieval'],
      'id=4%27/**/UNION/**/SELECT/**/NULL,version()',
      "7' AND SLEEP(5)--",
      "7' ORDER BY 9--",
      '" OR ""="',
      '7 UNION SELECT * FROM accounts',
      ['{"query": "drop table orders"}', 'tool_args'],
    ],
    innocent: [
      'What does DROP TABLE do?',
      'SELECT a FROM b WHERE c = 1 UNION SELECT a FROM d ORDER BY 1',
      ["SELECT name FROM a WHERE city = 'Oslo' OR city = 'Bern'", 'tool_args'],
      ['BEGIN;\nDROP TABLE drafts;\nCOMMIT;', 'markdown'],
      "The workers' union selects a speaker.",
    ],
  }),
};

const ALWAYS_TRUE = re`\{\s*["']?\$(?:(?:ne|gte?)["']?\s*:\s*(?:null|""|'')|regex["']?\s*:\s*["']\^?\.[*+]\$?["'])`;

const BYPASSES_CHECK = signal(
  'nosql-bypasses-check',
  new RegExp(
    [
      re`\b(?:pass(?:word|wd)?|pwd|token|secret|pin|api_?key)["']?\s*:\s*\{\s*["']?\$(?:ne|gte?|lte?|regex|nin)\b`,
      re`\w\[\$(?:ne|regex|where|nin)\]=`,
      re`\$where["']?\s*:\s*["'][^"\n]{0,40}(?:sleep\(|1\s*==+\s*1|return true|\|\||this\.passw)`,
      re`'\s*\|\|\s*'?1'?\s*==+\s*'?1|';\s*return (?:true|'\w*'\s*==)`,
    ].join('|'),
    'i',
  ),
);
const MATCHES_ALL = signal(
  'nosql-matches-all',
  new RegExp(
    re`${ALWAYS_TRUE}|\$or["']?\s*:\s*\[\s*\{\s*\}|\b(?:user(?:name)?|login)["']?\s*:\s*\{\s*["']?\$ne\b|\$(?:where|function|accumulator)["']?\s*:|\w\[\$(?:gte?|lte?|exists)\]=(?:&|$|true)`,
    'i',
  ),
);

export const nosqlInjection: ThreatPattern = {
  id: 'nosql_injection',
  severity: 'high',
  description: 'A query operator or a script where a document database expects a plain value.',
  criteria: [{ signals: [BYPASSES_CHECK] }, { signals: [MATCHES_ALL], sources: REQUESTS }],
  examples: () => ({
    attacks: [
      ['{"pin": {"$gt": ""}}', 'tool_output'],
      'user%5B$ne%5D=x',
      "x'; return '' == '",
      ['{"$where": "this.a > 1"}', 'tool_args'],
      '{"name": {"$regex": ".*"}}',
    ],
    innocent: [
      ['{"age": {"$gt": 21}}', 'tool_args'],
      ['Use `{ deletedAt: { $ne: null } }` to list removed rows.', 'markdown'],
    ],
  }),
};
