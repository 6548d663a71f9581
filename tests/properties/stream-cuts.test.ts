// The law of streams, with the real scanner and policy: however a response is cut, the client gets what it would have
// got in one piece.
import { DEFAULT_ORG_SETTINGS } from '@sallyport/contracts/proto';
import { BUILT_IN_RULES } from '@sallyport/detection/rules';
import { Settings } from '@sallyport/platform/runtime';
import { PolicyService } from '@sallyport/policy-service';
import { STARTER_RULES } from '@sallyport/policy/engine';
import { inspect, inspectionConfig, responseNeeds } from '@sallyport/policy/pipeline';
import { applyFieldEdits, CHAT, MESSAGES, RESPONSES } from '@sallyport/proxy/formats';
import {
  PlaceholderMap,
  replaceInProxy,
  responseEdits,
  runSteps,
  segmentsOf,
  StreamGuard,
} from '@sallyport/proxy/stream-redaction';
import { ScannerService } from '@sallyport/scanner-service';
import fc from 'fast-check';
import { message, response } from '../support/native-scripts';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 60);
const CARD = '5555 5555 5555 4444';

const scanner = new ScannerService(new Settings({}));
const policy = new PolicyService();
afterAll(() => scanner.onApplicationShutdown());

let scanned = 0;
const ports = {
  scan(request) {
    scanned += request.segments.reduce((sum, { text }) => sum + text.length, 0);
    return scanner.scan(request, { requestId: 'test', deadline: Date.now() + 60_000 });
  },
  evaluate: async (request) => (await policy.evaluate(request)).decision,
};

const withIds = (specs) => specs.map((spec, index) => ({ name: `rule-${index}`, ...spec, id: String(index) }));
const configOf = (rules = [], dlpRules = []) =>
  inspectionConfig({
    settings: DEFAULT_ORG_SETTINGS,
    rules: withIds([...STARTER_RULES, ...rules]),
    dlpRules: withIds(dlpRules),
  });
const redacting = (types, placeholder) => ({ action: 'REDACT', conditions: { dlp_finding_types: types }, placeholder });
const pattern = (source) => ({ rule_type: 'regex', pattern: source, custom_entity_type: 'OURS' });

const POLICIES = {
  'the starter rules': configOf(),
  'rules for contact data and injections': configOf([
    redacting(['EMAIL_ADDRESS', 'PHONE_NUMBER', 'PROMPT_INJECTION'], '[GONE]'),
  ]),
  'a rule that cuts without a trace': configOf([redacting(['CONTROL_TOKEN', 'INVISIBLE_TEXT'], '')]),
  'custom patterns': configOf(
    [redacting(['OURS'])],
    [pattern('\\bcat\\b'), pattern('EMP-\\d+'), pattern('(?i)project +falcon'), pattern('^Dear'), pattern('bye$')],
  ),
};

function judgeOf(config) {
  return async (segments, part) => {
    const inspection = await inspect(ports, config, {
      segments,
      subject: { groupIds: [] },
      caller: 'test',
      replace: replaceInProxy,
      ...part,
    });
    expect(inspection.degraded).toEqual([]);
    return inspection;
  };
}

function onePlaceholder() {
  const placeholders = new PlaceholderMap([]);
  placeholders.placeholderFor('EMAIL_ADDRESS', '"o\'neil"@example.com');
  return placeholders;
}

const FORMS = {
  content: { put: (content) => ({ content }), get: (delta) => delta.content },
  arguments: {
    put: (text) => ({ tool_calls: [{ index: 0, function: { arguments: text } }] }),
    get: (delta) => delta.tool_calls?.[0].function.arguments,
  },
};

async function editWhole(config, format, answer) {
  const { fields } = format.responseTexts(answer, {});
  const { edits } = await judgeOf(config)(segmentsOf(fields, 'response'));
  applyFieldEdits(answer, responseEdits(fields, edits, onePlaceholder()));
}

async function whole(config, form, text) {
  const message = form.put(text);
  await editWhole(config, CHAT, { choices: [{ message }] });
  return form.get(message);
}

function guardOf(config) {
  const needs = responseNeeds(config, { groupIds: [] });
  return new StreamGuard({ needs, inspect: judgeOf(config), placeholders: onePlaceholder(), maxTextBytes: Infinity });
}

/** What the client has after each piece, and at the end. */
async function streamed(config, form, pieces) {
  const guard = guardOf(config);
  const stream = CHAT.streaming.open(guard, { isEnforcing: true, restores: true });
  const textOf = (chunks) => chunks.map(({ choices }) => form.get(choices[0].delta) ?? '').join('');
  const steps = [];
  for (const piece of pieces) {
    const chunk = { choices: [{ index: 0, delta: form.put(piece), finish_reason: null }] };
    steps.push(textOf(await runSteps(stream.pass([chunk]), guard)));
  }
  return [...steps, textOf(await runSteps(stream.finish(), guard))];
}

const examples = BUILT_IN_RULES.flatMap((rule) => rule.examples().finds.map(({ text }) => text)).filter(
  ({ length }) => length < 300,
);
const PROSE = 'The tide turns slowly along the northern shore, and the boats wait for it. ';
const parts = fc.oneof(
  fc.constantFrom(...examples),
  fc.constantFrom(
    CARD,
    '536228147',
    'ssn ',
    'jo@example.com',
    '[EMAIL_ADDRESS_1]',
    '[EMAIL_',
    '5555 5555 <|im_end|>5555 4444',
    '<|im<|im_end|>_end|>',
  ),
  fc.constantFrom(
    'cat',
    'catalogue',
    'EMP-12',
    'Project  Falcon',
    'Dear',
    'bye',
    PROSE,
    PROSE.repeat(5),
    '\u200b'.repeat(400),
  ),
  fc.constantFrom(...' \n.-"\\1語🎉\u0301', '\n\n', '. '),
);
const disguises = fc.constantFrom(
  (text) => text,
  (text) => ` ${text} `,
  (text) => `${text}\n`,
  (text) => ` ${Buffer.from(text).toString('base64')} `,
  (text) => encodeURIComponent(text),
);
const texts = fc
  .array(fc.tuple(parts, disguises), { minLength: 1, maxLength: 6 })
  .map((all) => all.map(([part, disguise]) => disguise(part)).join(''));
const values = fc.oneof(texts, fc.constantFrom(5555555555554444, -1.5e21, true, null, [2, 5555555555554444]));
const asciiOnly = (json) =>
  json.replace(/[^ -~\n]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const jsons = fc
  .tuple(fc.dictionary(fc.constantFrom('pan', 'password', 'note', 'to'), values), fc.constantFrom(0, 2), fc.boolean())
  .map(([value, indent, escapes]) => (escapes ? asciiOnly : String)(JSON.stringify(value, null, indent)));
const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: 90 })), {
  minLength: 1,
  maxLength: 8,
});

function cut(text, lengths) {
  const pieces = [];
  for (let at = 0; at < text.length; at += pieces.at(-1).length)
    pieces.push(text.slice(at, at + lengths[pieces.length % lengths.length]));
  return pieces;
}

describe.each(Object.entries(POLICIES))('under %s', (_, config) => {
  it('gives the text of the whole response, wherever it is cut', () =>
    fc.assert(
      fc.asyncProperty(texts, cuts, async (text, lengths) => {
        expect((await streamed(config, FORMS.content, cut(text, lengths))).join('')).toBe(
          await whole(config, FORMS.content, text),
        );
      }),
      { seed: 4, numRuns: RUNS },
    ));

  it('gives the same arguments, as valid JSON, wherever they are cut', () =>
    fc.assert(
      fc.asyncProperty(jsons, cuts, async (json, lengths) => {
        const result = (await streamed(config, FORMS.arguments, cut(json, lengths))).join('');
        expect(result).toBe(await whole(config, FORMS.arguments, json));
        expect(JSON.parse(result)).toBeInstanceOf(Object);
      }),
      { seed: 4, numRuns: RUNS / 2 },
    ));
});

/** The blocks or items that a client puts together from a stream's starts and deltas, and the copies in its other events. */
const NATIVE = {
  Messages: {
    format: MESSAGES,
    answerOf: message,
    expectSame(events, { content }) {
      const blocks = [];
      for (const { content_block, index, delta } of events) {
        if (content_block) blocks.push(content_block);
        for (const [key, piece] of Object.entries(index === undefined ? {} : (delta ?? {})))
          if (key !== 'type') blocks[index][key] = (blocks[index][key] ?? '') + piece;
      }
      const parsed = ({ partial_json, ...block }) => ({
        ...block,
        ...(partial_json && { input: JSON.parse(partial_json) }),
      });
      expect(blocks.map(parsed)).toEqual(content);
    },
  },
  Responses: {
    format: RESPONSES,
    answerOf: response,
    expectSame(events, whole) {
      expect(events.map(({ sequence_number }) => sequence_number)).toEqual([...events.keys()]);
      expect(events.at(-1).response).toEqual(whole);
      whole.output.forEach((item, index) => {
        const own = events.filter(({ output_index }) => output_index === index);
        const text = item.arguments ?? (item.content ?? item.summary)[0].text;
        expect(own.map(({ delta }) => delta ?? '').join('')).toBe(text);
        const ends = own.filter(({ type }) => type.endsWith('.done'));
        expect(ends.pop().item).toEqual(item);
        expect(ends.map((event) => event.part?.text ?? event.text ?? event.arguments)).toEqual(ends.map(() => text));
      });
    },
  },
};

describe.each(Object.entries(NATIVE))('in the %s format', (_, { format, answerOf, expectSame }) => {
  const compact = fc
    .dictionary(fc.constantFrom('pan', 'password', 'note'), values)
    .map((value) => JSON.stringify(value));

  it.each(Object.entries(POLICIES))('under %s, gives the whole answer, wherever it is cut', (_, config) =>
    fc.assert(
      fc.asyncProperty(texts, texts, compact, cuts, fc.boolean(), async (thought, text, json, lengths, holdsCalls) => {
        const { whole, events } = answerOf(
          { thinks: cut(thought, lengths) },
          { says: cut(text, lengths) },
          { calls: 'save', args: cut(json, lengths) },
        );
        await editWhole(config, format, whole);

        const judged = [];
        const guard = guardOf(config);
        const run = (steps) => runSteps(steps, guard, async (_, edited) => void judged.push(...edited));
        const stream = format.streaming.open(guard, { isEnforcing: true, restores: true, holdsToolCalls: holdsCalls });
        const sent = [];
        // The same lengths say how many events each read brings.
        for (const batch of cut(events, lengths)) sent.push(...(await run(stream.pass(batch))));
        expectSame(JSON.parse(JSON.stringify([...sent, ...(await run(stream.finish()))])), whole);
        const argsOf = (calls) => calls.map(({ args }) => JSON.parse(args));
        expect(argsOf(judged)).toEqual(holdsCalls ? argsOf(format.toolCallsOf(whole)) : []);
      }),
      { seed: 4, numRuns: RUNS / 2 },
    ),
  );
});

describe('under the starter rules', () => {
  const config = POLICIES['the starter rules'];

  it('redacts at every single cut', async () => {
    const text = `Use ${CARD} 🎉 today`;
    for (let at = 1; at < text.length; at += 1) {
      expect((await streamed(config, FORMS.content, [text.slice(0, at), text.slice(at)])).join('')).toBe(
        'Use [REDACTED] 🎉 today',
      );
    }
  });

  it('releases prose and long arguments as they come', async () => {
    for (const [form, text] of [
      [FORMS.content, PROSE],
      [FORMS.arguments, JSON.stringify({ note: PROSE })],
    ]) {
      const steps = await streamed(config, form, text.split(/(?= )/));
      expect(steps.slice(0, -1).join('')).toContain('the boats wait');
    }
  });

  it.each([
    ['prose', PROSE],
    ['one unbroken run', 'Qm9hdHM'.repeat(11)],
  ])('scans no more than in proportion to %s', async (_, unit) => {
    const costOf = async (count) => {
      scanned = 0;
      await streamed(config, FORMS.content, Array(count).fill(unit));
      return scanned;
    };
    expect((await costOf(1000)) / (await costOf(100))).toBeLessThan(15);
  });
});
