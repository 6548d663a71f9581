import { ACTIONS, worstOf } from '@sallyport/contracts/proto';
import fc from 'fast-check';
import { evaluate } from './evaluate';
import { toPolicyRule } from './rule-spec';
import { STARTER_RULES } from './starter-rules';

const SUBJECT = { groupIds: ['staff'], agentId: 'bot', provider: 'p', model: 'p/m', sources: ['user'] };
const SSN = { type: 'SSN', category: 'government_id', tier: 1, confidence: 0.9, source: 'user', location: 'prompt' };
const ssns = { dlp_finding_types: ['SSN'] };
const rule = (id, action, conditions = {}, rest = {}) => toPolicyRule(id, { name: id, action, conditions, ...rest });

describe('evaluate', () => {
  it.each([
    [{ dlp_finding_types: ['IBAN', 'SSN'] }, { dlp_finding_types: ['IBAN'] }],
    [{ dlp_categories: ['government_id'] }, { ...ssns, dlp_categories: ['financial'] }],
    [
      { ...ssns, dlp_locations: ['prompt'] },
      { ...ssns, dlp_locations: ['response'] },
    ],
    [{ sources: ['user'] }, { sources: ['attachment'] }],
    [{ dlp_tiers: [1] }, { dlp_tiers: [2, 3] }],
    [{ min_confidence: 0.9 }, { min_confidence: 0.91 }],
    [{ group_ids: ['staff', 'other'] }, { group_ids: ['other'] }],
    [{ except_group_ids: ['other'] }, { group_ids: ['staff'], except_group_ids: ['staff'] }],
    [{ agent_ids: ['bot'] }, { agent_ids: ['other'] }],
    [{ providers: ['p'] }, { providers: ['q'] }],
    [{ models: ['p/m'] }, { models: ['p/n'] }],
  ])('matches %j, and not %j', (holding, failing) => {
    const rules = [rule('holds', 'LOG_ONLY', holding), rule('fails', 'BLOCK', failing)];
    expect(evaluate(rules, [SSN], SUBJECT)).toMatchObject({ action: 'LOG_ONLY', matchedRules: ['holds'] });
  });

  it('lets the oldest rule with the worst action speak', () => {
    const rules = ['REDACT', 'BLOCK', 'BLOCK'].map((action, age) =>
      rule(`r${age}`, action, ssns, { message: `m${age}` }),
    );
    expect(evaluate(rules, [SSN], SUBJECT)).toMatchObject({ action: 'BLOCK', decidingRule: 'r1', message: 'm1' });
  });

  it.each(['REQUIRE_APPROVAL', 'CANCEL'])('takes %s on a response for a block', (action) => {
    expect(evaluate([rule('r', action, ssns)], [{ ...SSN, location: 'response' }], SUBJECT).action).toBe('BLOCK');
  });

  it('applies a rule that names no finding on the way in only', () => {
    expect(evaluate([rule('r', 'BLOCK')], [], SUBJECT).requestAction).toBe('BLOCK');
    expect(evaluate([rule('r', 'BLOCK')], [{ ...SSN, location: 'response' }], { ...SUBJECT, sources: [] }).action).toBe(
      'ALLOW',
    );
  });

  describe('for any rules and findings', () => {
    const types = ['SSN', 'IBAN', 'PERSON'];
    const conditions = fc.record(
      {
        dlp_finding_types: fc.subarray(types),
        sources: fc.subarray(['user', 'system']),
        min_confidence: fc.constantFrom(0, 0.7),
      },
      { requiredKeys: [] },
    );
    const rules = fc
      .array(fc.tuple(fc.constantFrom(...ACTIONS), conditions))
      .map((all) => all.map(([action, given], index) => rule(`r${index}`, action, given)));
    const findings = fc.array(
      fc
        .record({
          type: fc.constantFrom(...types),
          confidence: fc.constantFrom(0.5, 0.9),
          source: fc.constantFrom('user', 'system'),
          location: fc.constantFrom('prompt', 'response'),
        })
        .map((own) => ({ ...SSN, ...own })),
    );

    it('gives the worst of what each rule gives alone, in either order', () => {
      fc.assert(
        fc.property(rules, findings, (all, found) => {
          const worst = all.map((each) => evaluate([each], found, SUBJECT).action).reduce(worstOf, 'ALLOW');
          for (const order of [all, all.toReversed()]) expect(evaluate(order, found, SUBJECT).action).toBe(worst);
        }),
      );
    });

    it('judges each finding as it would alone', () => {
      fc.assert(
        fc.property(rules, findings, (all, found) => {
          expect(evaluate(all, found, SUBJECT).findingActions).toEqual(
            found.map((one) => evaluate(all, [one], SUBJECT).findingActions[0]),
          );
        }),
      );
    });

    it('lists shadow rules, and changes nothing for them', () => {
      fc.assert(
        fc.property(rules, findings, (all, found) => {
          const shadows = all.map((each) => ({ ...each, shadow: true }));
          expect(evaluate(shadows, found, SUBJECT)).toEqual({
            ...evaluate([], found, SUBJECT),
            shadowRules: evaluate(all, found, SUBJECT).matchedRules,
          });
        }),
      );
    });
  });
});

describe('the starter rules', () => {
  const starters = STARTER_RULES.map((spec) => toPolicyRule(spec.name, spec));

  it.each([
    ['PROMPT_INJECTION', 'attack', 0.8, 'user', 'BLOCK'],
    ['PROMPT_INJECTION', 'attack', 0.8, 'tool_result', 'REDACT'],
    ['PROMPT_INJECTION', 'attack', 0.79, 'user', 'LOG_ONLY'],
    ['PROMPT_INJECTION', 'attack', 0.49, 'user', 'ALLOW'],
    ['CONTROL_TOKEN', 'attack', 1, 'user', 'REDACT'],
    ['SSN', 'government_id', 1, 'attachment', 'BLOCK'],
    ['SSN', 'government_id', 1, 'tool_result', 'REDACT'],
    ['API_KEY', 'credential', 1, 'system', 'REDACT'],
    ['EMAIL_ADDRESS', 'contact', 1, 'user', 'ALLOW'],
  ])('give %s (%s) at %d from %s the action %s', (type, category, confidence, source, action) => {
    expect(evaluate(starters, [{ ...SSN, type, category, confidence, source }], SUBJECT).action).toBe(action);
  });
});
