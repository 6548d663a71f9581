import type { Rule } from '@sallyport/detection/rules';

type Checks = Pick<Rule, 'validate' | 'notPrecededBy' | 'notFollowedBy' | 'reads' | 'wholeRun'>;

/**
 * Builds a signal: a rule whose hits are evidence for threat patterns. It has no examples, since the patterns' examples
 * test it.
 */
export function signal(name: string, pattern: RegExp, checks: Checks = {}): Rule {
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

/** Matches any of the patterns, in any letter case. Unlike in `phrases`, a space matches only a space. */
export function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'i');
}
