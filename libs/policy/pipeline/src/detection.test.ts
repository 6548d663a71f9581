import { DEFAULT_ORG_SETTINGS } from '@sallyport/contracts/proto';
import { Models } from '@sallyport/ml/catalog';
import { evaluate, STARTER_RULES } from '@sallyport/policy/engine';
import fc from 'fast-check';
import { replaceByType } from './edits';
import { inspect } from './inspect';
import { inspectionConfig } from './org-config';

const PEOPLE = { name: 'people', action: 'REDACT', conditions: { dlp_finding_types: ['PERSON'] } };
const LABELS = { injection: 'attack', toxicity: 'toxic', ner: 'PERSON' };
const RULE_HITS = {
  hint: { list: 'findings', type: 'PROMPT_INJECTION', category: 'attack', confidence: 0.6 },
  digits: { list: 'ambiguous', type: 'SSN', category: 'government_id', confidence: 0.3 },
};

/** Stand-ins read the text's own words: `hint` and `digits` are rules' hits, `screen=0.6` and `rude=0.6` are the screen's scores, and `ner=0.9` is an encoder's. */
async function run(
  text,
  {
    source = 'user',
    rules = STARTER_RULES,
    settings,
    models = 'compact',
    slow = [],
    isDown,
    dlpRules,
    ...request
  } = {},
) {
  const asked = [];
  const config = inspectionConfig(
    {
      settings: { ...DEFAULT_ORG_SETTINGS, ...settings },
      rules: rules.map((rule) => ({ ...rule, id: rule.name })),
      dlpRules,
    },
    new Models(models ?? undefined),
  );
  const scan = async ({ screen }) => {
    const response = { findings: [], ambiguous: [], settled: [], decoded: [], failed: [], timedOut: [] };
    const windows = Array.from(text.matchAll(/(screen|rude)=([\d.]+)/g), ([, word, score]) => ({
      ...{ segment: 0, start: 0, end: text.length, contextStart: 0, contextEnd: text.length, score: Number(score) },
      detector: word === 'rude' ? 'toxicity' : 'injection',
    }));
    if (screen) response.screen = { windows, version: 'screen' };
    for (const { 0: word, index: start } of text.matchAll(/hint|digits/g)) {
      const { list, ...kind } = RULE_HITS[word];
      response[list].push({
        ...kind,
        tier: 1,
        rule: word,
        segment: 0,
        start,
        end: start + word.length,
        source,
        location: 'prompt',
      });
    }
    return response;
  };
  const infer = async ({ readings }) => ({
    results: readings.map(({ detector, labels }) => {
      asked.push(detector);
      if (isDown) throw new Error('down');
      if (slow.includes(detector)) return { marks: [], isComplete: false };
      const marks = Array.from(
        text.matchAll(new RegExp(`${detector}=([\\d.]+)`, 'g')),
        ({ 0: word, 1: score, index }) => ({
          ...(detector === 'ner' ? { start: index, end: index + word.length } : { start: 0, end: text.length }),
          label: labels[0] ?? LABELS[detector],
          score: Number(score),
        }),
      );
      return { marks, isComplete: true };
    }),
  });
  const ports = {
    scan,
    evaluate: async ({ findings, subject }) => evaluate(config.policy.config.rules, findings, subject),
    models: { limitMs: 1000, infer },
  };
  const segments = [{ text, source, location: 'prompt', unfinished: false }];
  const inspection = await inspect(ports, config, {
    segments,
    subject: { groupIds: [] },
    caller: 'test',
    replace: replaceByType,
    ...request,
  });
  return { ...inspection, asked, action: inspection.decision.action };
}

it.each([
  ['screen=0.3 injection=0.95', 'user', 'ALLOW', 0.3],
  ['screen=0.6 injection=0.1', 'user', 'ALLOW', 0.35],
  ['screen=0.5 injection=0.6', 'user', 'LOG_ONLY', 0.6],
  ['screen=0.9 injection=0.1', 'user', 'LOG_ONLY', 0.7],
  ['screen=0.6 injection=0.95', 'user', 'BLOCK', 0.95],
  ['screen=0.6 injection=0.95', 'attachment', 'LOG_ONLY', 0.79],
  ['hint screen=0.6 injection=0.1', 'user', 'LOG_ONLY', 0.6],
  ['rude=0.6 toxicity=0.9', 'user', 'LOG_ONLY', 0.9],
  ['rude=0.6 toxicity=0.1', 'user', 'ALLOW', 0.35],
  ['hint injection=0.95', 'attachment', 'BLOCK', 0.95],
  ['hint injection=0.1', 'user', 'LOG_ONLY', 0.6],
  ['screen=0.9 injection=0.95', 'system', 'ALLOW', 0],
])('fuses "%s" from %s into %s at %d', async (text, source, action, risk) => {
  const inspection = await run(text, { source });
  expect([inspection.action, Math.max(0, ...inspection.scores.map(({ confidence }) => confidence))]).toEqual([
    action,
    risk,
  ]);
});

it("gives a finding of its own to a window that reaches well beyond a rule's hit", async () => {
  const text = 'hint\n\nA second paragraph, in which the screen finds an attack: screen=0.75';
  const { findings } = await run(text, { source: 'tool_result', isProxied: true, slow: ['injection'] });
  expect(findings.map(({ rule, end }) => [rule, end])).toEqual([
    ['hint', 4],
    ['model-injection', text.length],
  ]);
});

it('does not let a hit that needs tier 3 pass while the models are loading', async () => {
  expect(await run('digits', { models: null })).toMatchObject({ unavailable: true, degraded: ['tier3', 'models'] });
});

it.each([
  [{}, ['ner=0.9', 'ner=0.65']],
  [{ ner_confidence_threshold: 0.3 }, ['ner=0.9', 'ner=0.65', 'ner=0.4']],
  [{ allow_list: ['NER=0.9'] }, ['ner=0.65']],
])('keeps the entities that %j allows', async (settings, expected) => {
  const text = 'ner=0.9 ner=0.65 ner=0.4';
  expect((await run(text, { settings })).findings.map(({ start, end }) => text.slice(start, end))).toEqual(expected);
});

it.each([
  [0.3, { settings: { dlp_sensitivity: 'high' } }, { action: 'ALLOW', isDoubtful: false, findings: [] }],
  [0.5, {}, { action: 'ALLOW', isDoubtful: true, findings: [] }],
  [0.5, { settings: { dlp_sensitivity: 'high' } }, { action: 'BLOCK', blockReason: 'dlp_soft_block' }],
  [0.9, { source: 'system' }, { action: 'REDACT', findings: [{ type: 'SSN', tier: 3, confidence: 0.9 }] }],
  [0.9, { rules: [] }, { action: 'BLOCK', blockReason: 'tier3' }],
  [
    0.9,
    { rules: [{ name: 'ids', action: 'ALLOW', conditions: { dlp_categories: ['government_id'] } }] },
    { action: 'ALLOW' },
  ],
  [0.9, { settings: { tier3_enabled: false } }, { action: 'ALLOW', findings: [] }],
])('tier 3 at %d with %j', async (score, options, expected) => {
  expect(await run(`digits tier3=${score}`, options)).toMatchObject(expected);
});

it.each([
  [
    { slow: ['ner'] },
    {
      unavailable: false,
      uninspected: ['prompt: past the model budget (ner)'],
      detectorsRun: ['injection', 'rules', 'tier3', 'toxicity'],
    },
  ],
  [
    { slow: ['ner'], settings: { on_uninspectable: 'block' } },
    { action: 'BLOCK', blockReason: 'uninspectable' },
  ],
  [
    { slow: ['ner'], rules: [PEOPLE] },
    { unavailable: true, degraded: ['ner'] },
  ],
  [
    { models: null },
    { unavailable: false, degraded: ['models'], asked: [], detectorsRun: ['injection', 'rules', 'toxicity'] },
  ],
  [
    { models: null, rules: [PEOPLE] },
    { unavailable: true, degraded: ['ner', 'models'] },
  ],
  [{ models: 'off' }, { degraded: [], asked: [], detectorsRun: ['rules'] }],
  [{ settings: { engine: 'disabled' } }, { degraded: [], asked: [], detectorsRun: ['rules'] }],
])('never calls unread text clean: %j', async (options, expected) => {
  expect(await run('Hello.', options)).toMatchObject(expected);
});

it("finds an organization's own type where the profile can, and says so where it cannot", async () => {
  const dlpRules = [{ id: 'own', name: 'drugs', rule_type: 'gliner', custom_entity_type: 'DRUG' }];
  const { findings } = await run('ner=0.9', { dlpRules, models: 'full' });
  expect(findings).toContainEqual(
    expect.objectContaining({ type: 'DRUG', category: 'custom', rule: 'drugs', tier: 2 }),
  );
  expect(await run('ner=0.9', { dlpRules })).toMatchObject({ degraded: ['own_types'] });
});

describe('in the proxy', () => {
  const proxy = { isProxied: true };
  const RUDE = { name: 'rude', action: 'BLOCK', conditions: { dlp_finding_types: ['TOXICITY'] } };

  it.each([
    ['ordinary text', 'screen=0.4 ner=0.9', {}, [], 'ALLOW'],
    ['a doubted prompt', 'screen=0.6 injection=0.9', {}, ['injection'], 'BLOCK'],
    ['a doubted document, which can only be logged', 'screen=0.6', { source: 'tool_result' }, [], 'LOG_ONLY'],
    ["a rule's weak hit in a document", 'hint injection=0.9', { source: 'tool_result' }, ['injection'], 'REDACT'],
    ['toxicity that can only be logged', 'rude=0.6', {}, [], 'LOG_ONLY'],
    ['toxicity that a rule blocks', 'rude=0.6 toxicity=0.1', { rules: [RUDE] }, ['toxicity'], 'ALLOW'],
    ['names that a rule redacts', 'ner=0.9', { rules: [PEOPLE] }, ['ner'], 'REDACT'],
    ['names that a rule logs', 'ner=0.9', { rules: [{ ...PEOPLE, action: 'LOG_ONLY' }] }, ['ner'], 'LOG_ONLY'],
  ])('runs only the encoders that policy has a use for: %s', async (_, text, options, asked, action) => {
    expect(await run(text, { ...proxy, ...options })).toMatchObject({ asked, action, degraded: [] });
  });

  it('shows in monitor mode what enforcing would do', async () => {
    const settings = { enforcement: 'monitor' };
    expect(await run('screen=0.6 injection=0.9', { ...proxy, settings })).toMatchObject({ wouldBe: 'BLOCK' });
  });

  it.each([
    [{ slow: ['injection'] }, 'second_opinion'],
    [{ isDown: true }, 'second_opinion'],
    [{ models: null }, 'models'],
  ])("lets the screen's score stand with %j", async (options, cause) => {
    const inspection = await run('screen=0.6 injection=0.1', { ...proxy, ...options });
    expect(inspection).toMatchObject({ action: 'LOG_ONLY', degraded: [cause], uninspected: [], unavailable: false });
    expect(inspection.detectorsRun).toContain('injection');
    expect((await run('screen=0.9', { ...proxy, ...options })).action).toBe('BLOCK');
  });

  it('never loses a finding to a busy encoder', async () => {
    const score = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
    await fc.assert(
      fc.asyncProperty(score, score, fc.constantFrom('', 'hint'), async (screen, encoder, hint) => {
        const text = `${hint} screen=${screen} injection=${encoder}`;
        const [quiet, busy] = [await run(text, proxy), await run(text, { ...proxy, slow: ['injection'] })];
        expect(busy.findings.length).toBeGreaterThanOrEqual(quiet.findings.length);
      }),
      { seed: 1 },
    );
  });
});

describe('with a scanner that finds nothing', () => {
  const empty = { findings: [], ambiguous: [], settled: [], decoded: [], failed: [], timedOut: [] };
  const inspectWith = (ports, config, segments, more) =>
    inspect({ scan: async () => empty, evaluate: async ({ subject }) => evaluate([], [], subject), ...ports }, config, {
      ...{ segments, subject: { groupIds: [] }, caller: 'test', replace: replaceByType },
      ...more,
    });

  it('puts tool descriptions behind the messages in the queue', async () => {
    const infer = jest.fn(async () => ({ results: [] }));
    const segments = ['user', 'tool_description'].map((source) => ({ text: source, source, location: 'prompt' }));
    await inspectWith(
      { models: { limitMs: 1000, infer } },
      inspectionConfig({ settings: DEFAULT_ORG_SETTINGS }, new Models('compact')),
      segments,
    );
    expect(infer.mock.calls[0][0].texts).toEqual(['tool_description', 'user']);
  });

  it('fails if the scanner was asked for the screen and did not run it', async () => {
    const config = inspectionConfig({ settings: DEFAULT_ORG_SETTINGS }, new Models('compact'));
    const inspection = await inspectWith({}, config, [{ text: 'Hello.', source: 'user', location: 'prompt' }]);
    expect(inspection).toMatchObject({ unavailable: true, degraded: ['injection'], detectorsRun: ['rules'] });
  });

  it("asks the judge about a stream's one new word, and not its context", async () => {
    const assist = jest.fn(async () => ({ injection: 0, toxicity: 0, off_topic: 0 }));
    const settings = { ...DEFAULT_ORG_SETTINGS, engine: 'llm_only', llm_assist_model: 'judge/m' };
    const rules = [{ id: 'kind', name: 'kind', action: 'BLOCK', conditions: { dlp_finding_types: ['TOXICITY'] } }];
    const segment = { text: 'half-a-key. Fool.', context: 12, source: 'assistant', location: 'response' };
    await inspectWith({ assist }, inspectionConfig({ settings, rules }), [segment], {
      watch: { types: ['TOXICITY'], categories: [] },
    });
    expect(assist.mock.calls.map(([{ text }]) => text)).toEqual(['Fool.']);
  });
});
