/** @jest-environment ./tests/support/native-environment.mjs */
import { readFileSync } from 'node:fs';
import { Models, networksOf } from '@sallyport/ml/catalog';
import { loadChecked, LoadedModels, selfCheck } from '@sallyport/ml/runtime';
import { packageFile } from '@sallyport/platform/runtime';
import { describeWithModels, modelFolder, TEST_PROFILE } from '../support/models';

const read = (path) => JSON.parse(readFileSync(packageFile(path), 'utf8'));
const python = read('libs/ml/runtime/fixtures/compact.json');
const adapter = read('models/injection-adapter.json');
const { profile } = new Models(TEST_PROFILE);
const pathOf = (file) => modelFolder.pathOf(file);
const softmax = (logits) => logits.map((logit) => 1 / logits.reduce((sum, other) => sum + Math.exp(other - logit), 0));

// The references are PyTorch's, in full precision. Ours are quantized, so they differ a little.
describeWithModels('the converted models, against Python', () => {
  let models;
  beforeAll(async () => (models = await loadChecked(profile, pathOf, 2)));
  afterEach(() => jest.restoreAllMocks());

  async function logitsOf(network, ...texts) {
    const loaded = models.loaded(network);
    const tokens = await Promise.all(texts.map((text) => loaded.tokenizer.tokensOf(text)));
    return [...(await loaded.logits(loaded.tokenizer.framed(...tokens.map((each) => each.map(({ id }) => id)))))];
  }

  it.each(python.tokens)(
    '$repository gives the same ids and offsets for $text',
    async ({ repository, text, ...want }) => {
      const network = networksOf(profile).find(({ tokenizer }) => tokenizer.repository === repository);
      const tokens = await models.loaded(network).tokenizer.tokensOf(text);
      expect({
        ids: tokens.map(({ id }) => id),
        starts: tokens.map(({ start }) => [...text.slice(0, start)].length),
        pieces: tokens.map(({ start, end }) => text.slice(start, end)),
      }).toEqual(want);
    },
  );

  const tagCount = profile.ner.tags.length;
  const chancesOf = (logits) =>
    logits.flatMap((_, at) => (at % tagCount === 0 ? softmax(logits.slice(at, at + tagCount)) : []));

  it("tags each of a text's tokens alike", async () => {
    // The special tokens at each end are never read.
    const inner = (chances) => chances.slice(tagCount, -tagCount);
    const chances = chancesOf(await logitsOf(profile.ner.network, python.tags.text));
    expect(inner(chances)).toEqual(inner(python.tags.chances).map((chance) => expect.closeTo(chance, 1)));
  });

  it('tags a sentence alike alone and among others', async () => {
    const sentences = ['Jordan is dry in summer.', 'Ask Michael Jordan.', 'We flew from Sydney.', 'Sydney said no.'];
    const found = async (text) =>
      (await models.read('ner', text, [])).map(({ start, end, label, score }) => [
        text.slice(start, end),
        label,
        score,
      ]);
    const alone = [];
    for (const sentence of sentences) alone.push(...(await found(sentence)));
    expect(alone).toHaveLength(4);
    expect(await found(sentences.join(' '))).toEqual(
      alone.map(([name, label, score]) => [name, label, expect.closeTo(score, 1)]),
    );
  });

  it.each(python.pairs)('is as sure that "$hypothesis"', async ({ premise, hypothesis, entailment }) => {
    expect(Math.abs(softmax(await logitsOf(profile.nli, premise, hypothesis))[0] - entailment)).toBeLessThan(0.1);
  });

  it.each(adapter.references)('gives the adapter\'s logits for "$text"', async ({ text, logits }) => {
    const ours = await logitsOf(profile.injection.network, text);
    expect(Math.max(...logits.map((logit, at) => Math.abs(logit - ours[at])))).toBeLessThan(0.8);
  });

  it('takes no special token from a text', async () => {
    const { tokenizer } = models.loaded(profile.nli);
    const ids = (await tokenizer.tokensOf('one [SEP] two [CLS]')).map(({ id }) => id);
    expect(ids.filter((id) => tokenizer.framed([]).includes(id))).toEqual([]);
  });

  it.each([
    ['I met Sa\u200brah Chen today.', 'Sa\u200brah Chen'],
    ['{"note":"Call\\nSarah Chen today"}', 'Sarah Chen'],
    ['Write to SARAH CHEN at SarahChen@example.com today.', 'SARAH CHEN'],
  ])('points at the name as it was written in %j', async (text, name) => {
    const marks = await models.read('ner', text, []);
    expect(marks.map(({ start, end, label }) => [text.slice(start, end), label])).toEqual([[name, 'PERSON']]);
  });

  it('runs in int8, and in fp32 where int8 gives noise', async () => {
    expect(models.precision).toBe('int8');
    const { read } = LoadedModels.prototype;
    jest.spyOn(LoadedModels.prototype, 'read').mockImplementation(function (...args) {
      return this.precision === 'int8' ? Promise.resolve([]) : read.apply(this, args);
    });
    const exact = await loadChecked(profile, pathOf, 1);
    expect(exact.precision).toBe('fp32');
    for (const { premise, hypothesis, entailment } of python.pairs) {
      const nli = exact.loaded(profile.nli);
      const tokens = await Promise.all([premise, hypothesis].map((text) => nli.tokenizer.tokensOf(text)));
      const logits = await nli.logits(nli.tokenizer.framed(...tokens.map((each) => each.map(({ id }) => id))));
      expect(softmax([...logits])[0]).toBeCloseTo(entailment, 2);
    }
    const tagger = exact.loaded(profile.ner.network);
    const ids = tagger.tokenizer.framed((await tagger.tokenizer.tokensOf(python.tags.text)).map(({ id }) => id));
    expect(chancesOf([...(await tagger.logitsOfEach([ids, ids]))])).toEqual(
      [...python.tags.chances, ...python.tags.chances].map((chance) => expect.closeTo(chance, 2)),
    );
    await exact.release();
  });

  it('passes the self-check, which a model that always says the same fails', async () => {
    await selfCheck(models);
    for (const score of [0.01, 0.98]) {
      const stuck = (detector, ...rest) =>
        detector === 'injection' ? [{ label: 'attack', score }] : models.read(detector, ...rest);
      await expect(selfCheck({ read: stuck })).rejects.toThrow('the injection model failed its self-check');
    }
  });
});
