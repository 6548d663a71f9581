import { ACTIONS, DEFAULT_ORG_SETTINGS, isAtLeast } from '@sallyport/contracts/proto';
import fc from 'fast-check';
import { withBlockReasons } from './block-reasons';

const FILTERS = [{ id: 'first' }, { id: 'second' }];
const keyword = (rule) => ({ rule, keyword: 'falcon', segment: 0 });

function judge(action, findings, { sensitivity = 'standard', filesFrom } = {}) {
  const decision = {
    action,
    decidingRule: 'rule',
    message: 'Ask first',
    findingActions: findings.map(() => ({ action })),
  };
  const settings = { ...DEFAULT_ORG_SETTINGS, dlp_sensitivity: sensitivity };
  return withBlockReasons(decision, findings, { settings, filters: FILTERS, filesFrom });
}

describe('withBlockReasons', () => {
  it('lets the filter of the highest priority speak, even over a rule that blocks', () => {
    expect(judge('BLOCK', [keyword('second'), keyword('first')])).toMatchObject({
      blockReason: 'content_filter',
      decision: { action: 'BLOCK', decidingRule: 'first', message: undefined },
    });
  });

  it.each([
    ['high', 'critical', 'dlp_soft_block'],
    ['high', 'high', 'dlp_soft_block'],
    ['high', 'medium', undefined],
    ['standard', 'critical', undefined],
  ])('at %s sensitivity, judges a %s breach', (sensitivity, breach, blockReason) => {
    const judged = judge('REDACT', [{ breach, segment: 0 }], { sensitivity });
    expect([judged.blockReason, judged.decision.action]).toEqual([blockReason, blockReason ? 'BLOCK' : 'REDACT']);
  });

  it('blocks for a redaction in a file, and blames only that finding', () => {
    const { blockReason, decision } = judge('REDACT', [{ segment: 0 }, { segment: 1 }], { filesFrom: 1 });
    expect([blockReason, decision.decidingRule]).toEqual(['unredactable_file', 'rule']);
    expect(decision.findingActions).toEqual([{ action: 'REDACT' }, { action: 'BLOCK' }]);
    expect(judge('REDACT', [{ segment: 0 }], { filesFrom: 1 }).blockReason).toBeUndefined();
  });

  it('changes a decision only into a block with a reason', () => {
    const finding = fc.constantFrom({ segment: 0 }, { segment: 1 }, { segment: 0, breach: 'high' }, keyword('first'));
    fc.assert(
      fc.property(fc.constantFrom(...ACTIONS), fc.array(finding, { maxLength: 3 }), (action, findings) => {
        const { blockReason, decision } = judge(action, findings, { sensitivity: 'high', filesFrom: 1 });
        expect(decision.action).toBe(blockReason ? 'BLOCK' : action);
        expect(decision.findingActions.every((findingAction) => isAtLeast(findingAction.action, action))).toBe(true);
      }),
    );
  });
});
