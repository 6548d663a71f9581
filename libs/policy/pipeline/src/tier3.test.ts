import { checkAmbiguous } from './tier3';

/** Takes every run of nine digits for a hit, and confirms those whose excerpt speaks of payroll. */
async function check(text) {
  const asked = [];
  const hits = Array.from(text.matchAll(/\b\d{9}\b/g), ({ index: start }) => ({
    ...{ type: 'SSN', category: 'government_id', segment: 0, start, end: start + 9 },
  }));
  const infer = async (inputs) =>
    inputs.map((input) => {
      asked.push(input.text);
      return { marks: [{ score: input.text.includes('payroll') ? 0.9 : 0.1 }], isComplete: true };
    });
  return { asked, hits, ...(await checkAmbiguous({ infer }, hits, [{ text }], true)) };
}

const numbers = (count) =>
  Array.from({ length: count }, (_, at) => String(7919 * (at + 1) ** 3).slice(0, 7 + (at % 4)));

it('asks about a long list of numbers only a few times', async () => {
  const { asked, hits } = await check(`const table = [${numbers(2000).join(', ')}];`);
  expect(hits.length).toBeGreaterThan(400);
  expect(asked.length).toBeLessThan(8);
});

it('keeps the words around a list, and confirms each of its numbers', async () => {
  const { asked, hits, confirmed } = await check('For payroll: 412345671, 412345672, 412345673, 412345674. Thanks');
  expect(asked).toEqual(['For payroll: 536228147, 536228147. Thanks']);
  expect(confirmed.map(({ start }) => start)).toEqual(hits.map(({ start }) => start));
});

it('leaves alone a list that the hit is not in', async () => {
  const { asked } = await check('Orders 10001, 10002, 10003. For payroll: 412345671.');
  expect(asked).toEqual(['Orders 53622, 53622, 53622. For payroll: 536228147.']);
});
