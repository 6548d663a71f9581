import { RequestError, type TryPatternRequest, type TryPatternResponse } from '@sallyport/contracts/proto';
import { PatternError } from '@sallyport/detection/custom-patterns';
import { compileRuleset, scanText } from '@sallyport/detection/rules';
import { CustomPatterns, PATTERN_LIMIT_MS, PatternRun } from './custom-patterns';

const ID = 'draft';

/** Runs one pattern as a saved rule would run: on normalised and decoded text too. */
export function tryPattern({ pattern, text }: TryPatternRequest): TryPatternResponse {
  const patterns = compile(pattern);
  const run = new PatternRun(patterns, false);
  const { hits } = scanText(text, {
    source: 'user',
    ruleset: { ...compileRuleset(), groups: [] },
    finders: [run.finder],
  });
  if (run.timedOut.size > 0)
    throw new RequestError('invalid', `pattern took longer than the limit of ${PATTERN_LIMIT_MS} ms on this text`);
  return {
    findings: hits.map((hit) => ({ ...hit, tier: 1, segment: 0, source: 'user', location: 'prompt' })),
    elapsedMs: run.elapsedMs,
    backtracks: patterns.byId.get(ID)?.pattern.backtracks ?? false,
  };
}

function compile(pattern: string): CustomPatterns {
  try {
    return new CustomPatterns([{ id: ID, name: ID, pattern, type: 'DRAFT', tier: 1 }]);
  } catch (error) {
    throw error instanceof PatternError ? new RequestError('invalid', `pattern is not valid: ${error.message}`) : error;
  }
}
