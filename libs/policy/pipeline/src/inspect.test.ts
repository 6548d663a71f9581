import { DEFAULT_ORG_SETTINGS, RequestError } from '@sallyport/contracts/proto';
import { applyEdits } from '@sallyport/detection/text';
import { evaluate, STARTER_RULES, toPolicyRule } from '@sallyport/policy/engine';
import fc from 'fast-check';
import { replaceByType } from './edits';
import { inspect } from './inspect';
import { inspectionConfig } from './org-config';

const RULES = STARTER_RULES.map((spec) => toPolicyRule(spec.name, spec));

/** Stand-ins for real values: `<>` is cut out by the starter rules, and `12345678` redacted. */
const KINDS = {
  '<>': { type: 'CONTROL_TOKEN', category: 'attack' },
  '12345678': { type: 'IBAN', category: 'financial' },
};

function scan({ segments }) {
  const findings = segments.flatMap(({ text, source, location }, segment) =>
    Array.from(text.matchAll(/<>|12345678/g), ({ 0: value, index: start }) => ({
      ...KINDS[value],
      ...{ tier: 1, confidence: 1, rule: 'stand-in', segment, source, location, start, end: start + value.length },
    })),
  );
  return Promise.resolve({
    findings,
    ambiguous: [],
    settled: [],
    decoded: [],
    failed: [],
    timedOut: [],
    rulesVersion: '1',
  });
}

const down = () => Promise.reject(new RequestError('unavailable', 'down'));

async function run(text, { ports, settings, labels } = {}) {
  const inspection = await inspect(
    { scan, evaluate: async ({ findings, subject }) => evaluate(RULES, findings, subject), ...ports },
    inspectionConfig({ settings: { ...DEFAULT_ORG_SETTINGS, ...settings } }),
    {
      segments: [{ text, source: 'user', location: 'prompt', unfinished: false }],
      subject: { groupIds: [] },
      caller: 'test',
      replace: replaceByType,
      labels,
    },
  );
  return { ...inspection, output: applyEdits(text, inspection.edits[0]).text };
}

describe('inspect', () => {
  it('finds a value that a cut joins, and points at the original text', async () => {
    const { output, findings } = await run('a 1234<>5678 b');
    expect(output).toBe('a [IBAN] b');
    expect(findings).toContainEqual(expect.objectContaining({ type: 'IBAN', start: 2, end: 12 }));
  });

  it('leaves nothing to find, however the text is nested', async () => {
    const nests = fc.nat(7).map((depth) => '<'.repeat(depth) + '>'.repeat(depth));
    const texts = fc.array(fc.oneof(nests, fc.constantFrom('<', '>', '1234', '5678', ' ')), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(texts, async (parts) => expect((await run(parts.join(''))).output).not.toMatch(/<>|12345678/)),
      { numRuns: 500 },
    );
  });

  it.each([
    ['scan', {}, { degraded: ['scanner'], unavailable: true }],
    ['scan', { on_detector_failure: 'open' }, { degraded: ['scanner'], unavailable: false }],
    ['evaluate', { on_detector_failure: 'open' }, { degraded: ['policy'], unavailable: true }],
    ['scan', { enforcement: 'monitor' }, { degraded: ['scanner'], unavailable: false, wouldBe: 'BLOCK' }],
  ])('names a failure to %s under %j', async (port, settings, expected) => {
    expect(await run('12345678', { ports: { [port]: down }, settings })).toMatchObject(expected);
  });

  it('refuses when the scan after a cut fails', async () => {
    const failsLater = jest.fn(down).mockImplementationOnce(scan);
    expect((await run('1234<>5678', { ports: { scan: failsLater } })).unavailable).toBe(true);
  });

  it('sends a configuration only to a service that lacks it', async () => {
    const lacking = jest.fn(scan).mockRejectedValueOnce(new RequestError('config_missing', 'send it'));
    expect((await run('12345678', { ports: { scan: lacking } })).output).toBe('[IBAN]');
    expect(lacking.mock.calls.map(([{ config }]) => config !== undefined)).toEqual([false, true]);
  });

  it('cleans labels without judging them', async () => {
    const context = { 12345678: ['no 12345678', 12345678, 7, null], inner: { ok: true } };
    const { labels, decision } = await run('hello', { labels: { context } });
    expect(labels.context).toEqual({ '[IBAN]': ['no [IBAN]', '[IBAN]', 7, null], inner: { ok: true } });
    expect(decision.action).toBe('ALLOW');
  });

  it('drops labels that it could not scan', async () => {
    expect((await run('hello', { ports: { scan: down }, labels: { tenant: '12345678' } })).labels).toBeUndefined();
  });
});
