import type { Rule } from '@sallyport/detection/rules';

type Checks = Pick<Rule, 'validate' | 'notPrecededBy' | 'notFollowedBy' | 'reads' | 'wholeRun'>;

/** A rule whose hits are evidence for patterns. It has no examples of its own, since those of the patterns test it. */
export function sign(name: string, pattern: RegExp, checks: Checks = {}): Rule {
  return {
    name,
    type: 'THREAT_SIGN',
    category: 'attack',
    description: name,
    pattern,
    confidence: 1,
    examples: () => ({ finds: [], ignores: [] }),
    ...checks,
  };
}

/** Any of some patterns, in any letter case. Unlike in `phrases`, a space stands for itself. */
export function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'i');
}
