import { setImmediate as tick } from 'node:timers/promises';
import { Models } from '@sallyport/ml/catalog';
import { InferenceService } from './inference.service';
import { ProcessEnded } from './model-process';

const sentences = (name, count) => Array.from({ length: count }, (_, at) => `${name} ${at}.`).join(' ');
const MARK = { start: 0, end: 1, label: 'PERSON', score: 0.9 };

/** A service whose one worker notes what it is given, and answers as `answer` does. */
function rig(answer = async () => (await tick(), [MARK])) {
  const seen = [];
  const workers = { models: new Models('compact'), ready: [{ run: (task) => (seen.push(task.text), answer(task)) }] };
  const service = new InferenceService(workers);
  const infer = async (texts, { isRequired = false, bySentence = true, signal, ...fields } = {}) => {
    const readings = texts.map((_, text) => ({ detector: 'ner', text, labels: [], isRequired, bySentence }));
    const request = { texts, readings, orgId: 'org', caller: 'key', budgetMs: 60_000, limitMs: 60_000, ...fields };
    return (await service.infer(request, { signal })).results;
  };
  return { seen, workers, infer };
}
const never = () => new Promise(() => undefined);

it('reads the newest text first, and gives offsets into each', async () => {
  const { seen, infer } = rig();
  const results = await infer(['Old one. Old two.', 'New.']);
  expect(seen).toEqual(['New.', 'Old two.', 'Old one.']);
  expect(results.map(({ marks }) => marks.map(({ start }) => start))).toEqual([[0, 9], [0]]);
});

it('gives a tagger many sentences at once, and each of them once', async () => {
  const { seen, infer } = rig();
  const text = sentences('Line', 200);
  await infer([text], { bySentence: false });
  expect(seen).toHaveLength(4);
  expect(seen.reverse().join(' ')).toBe(text);
});

it('reads a window once for an organization, and again for another', async () => {
  const { seen, infer } = rig();
  const [first] = await infer(['Same. Same.']);
  expect((await infer(['Same. Same.', 'More.']))[0]).toEqual(first);
  await infer(['Same.'], { orgId: 'other' });
  expect(seen).toEqual(['Same.', 'More.', 'Same.']);
});

it.each(['another key', 'key'])('a long text does not hold up a short one from %s', async (caller) => {
  const { seen, infer } = rig();
  await Promise.all([infer([sentences('Long', 50)]), infer(['Short.'], { caller })]);
  expect(seen.indexOf('Short.')).toBeLessThan(4);
});

it('gives a key with many requests no more turns than a key with one', async () => {
  const { seen, infer } = rig();
  const many = Array.from({ length: 20 }, (_, at) => infer([sentences(`Many${at}`, 3)]));
  await Promise.all([...many, infer(['Short.'], { caller: 'another key' })]);
  expect(seen.indexOf('Short.')).toBeLessThan(4);
});

it('says what the budget did not reach, goes past it for what is required, and resumes after the limit', async () => {
  let release;
  const { seen, infer } = rig(({ text }) =>
    text === 'Slow.' ? new Promise((resolve) => (release = resolve)) : Promise.resolve([]),
  );
  expect(await infer(['First. Slow. Last.'], { limitMs: 50, isRequired: true })).toMatchObject([{ isComplete: false }]);
  expect(await infer(['Other.'], { budgetMs: 0 })).toMatchObject([{ isComplete: false }]);
  const retry = infer(['First. Slow. Last.'], { budgetMs: 0, isRequired: true });
  setTimeout(release, 20, []);
  expect(await retry).toMatchObject([{ isComplete: true }]);
  expect(seen).toEqual(['Last.', 'Slow.', 'First.']);
});

it('refuses a key that has filled its share of the queue, and frees the places of callers who leave', async () => {
  const { infer } = rig(never);
  const leavers = Array.from({ length: 512 }, () => new AbortController());
  const waiting = leavers.map(({ signal }, at) => infer([`Text ${at}.`], { signal }).catch(({ message }) => message));
  await expect(infer(['One more.'])).rejects.toThrow('too many texts');
  expect(await infer(['One more.'], { caller: 'another key', budgetMs: 0 })).toMatchObject([{ isComplete: false }]);
  for (const leaver of leavers) leaver.abort();
  expect(new Set(await Promise.all(waiting))).toEqual(new Set(['the caller left']));
  await expect(infer(['One more.'], { budgetMs: 0 })).resolves.toHaveLength(1);
});

it('fails as reloading when its worker dies or is not back in time, and otherwise waits for it', async () => {
  const reloading = { kind: 'unavailable', code: 'nge_reloading' };
  await expect(rig(() => Promise.reject(new ProcessEnded())).infer(['Text.'])).rejects.toMatchObject(reloading);
  const { workers, infer } = rig();
  const { ready } = workers;
  workers.ready = [];
  await expect(infer(['Text.'], { budgetMs: 1 })).rejects.toMatchObject(reloading);
  const waiting = infer(['Text.']);
  await tick();
  Object.assign(workers, { ready }).onReady();
  expect(await waiting).toMatchObject([{ isComplete: true }]);
});

it('skips a window of digits, but not one whose letters are symbols', async () => {
  const { seen, infer } = rig();
  await infer(['12 + 30\nⓢⓐⓡⓐⓗ']);
  expect(seen).toEqual(['ⓢⓐⓡⓐⓗ']);
});

describe('second opinions', () => {
  const texts = (name, count) => Array.from({ length: count }, (_, at) => `${name} ${at}.`);
  const completed = (results) => results.filter(({ isComplete }) => isComplete).length;
  const opinion = { isSecondOpinion: true };

  it('cover the last eight new windows of a request, and all that are cached or required', async () => {
    const { seen, infer } = rig();
    expect(completed(await infer(texts('Doubt', 20), opinion))).toBe(8);
    expect(seen).toEqual(texts('Doubt', 20).slice(12).reverse());
    expect(completed(await infer(texts('Doubt', 20), opinion))).toBe(16);
    expect(completed(await infer(texts('Answer', 20), { ...opinion, isRequired: true }))).toBe(20);
  });

  it("are dropped at once past a caller's share, which leaves room for other callers", async () => {
    const { seen, infer } = rig();
    const flood = Array.from({ length: 10 }, (_, at) => infer(texts(`Flood${at}`, 8), opinion));
    const other = infer(['Other.'], { ...opinion, caller: 'another key' });
    expect([completed(await flood[9]), seen.length]).toEqual([0, 1]);
    expect(completed(await other)).toBe(1);
    expect(seen.indexOf('Other.')).toBeLessThan(4);
    expect(completed((await Promise.all(flood)).flat())).toBe(32);
  });

  it('do not wait for a budget that is spent, or for a worker that is down', async () => {
    const { seen, workers, infer } = rig(never);
    expect(completed(await infer(['Late.'], { ...opinion, budgetMs: 0 }))).toBe(0);
    workers.ready = [];
    expect([completed(await infer(['Text.'], opinion)), seen]).toEqual([0, []]);
  });
});
