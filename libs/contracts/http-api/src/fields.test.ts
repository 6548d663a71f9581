import fc from 'fast-check';
import { instant, name, queryNumber, setOf, word } from './fields';

const read = (schema, value) => schema.safeParse(value).data;

describe('instant', () => {
  it.each([
    ['2030-01-31', '2030-01-31T00:00:00.000Z'],
    ['2030-01-31T09:00', '2030-01-31T09:00:00.000Z'],
    [' 2030-01-31 09:00:00.123456 ', '2030-01-31T09:00:00.123Z'],
    ['2030-01-31t09:00:00z', '2030-01-31T09:00:00.000Z'],
    ['2030-01-31T09:00:00-05:00', '2030-01-31T14:00:00.000Z'],
    ['2030-01-31T09:00:00 02:00', '2030-01-31T07:00:00.000Z'],
  ])('reads %j', (text, expected) => expect(read(instant, text)).toBe(expected));

  it.each(['', '2030-02-30', '01/02/2030', '2030-01-31T25:00:00Z', '0000-01-01', '1893456000', 1893456000])(
    'refuses %j',
    (value) => expect(read(instant, value)).toBeUndefined(),
  );

  it('reads any time as JavaScript writes it', () => {
    const dates = fc.date({ min: new Date('1000-01-01'), max: new Date('8999-01-01'), noInvalidDate: true });
    fc.assert(fc.property(dates, (date) => expect(read(instant, date.toISOString())).toBe(date.toISOString())));
  });
});

describe('name', () => {
  it('is trimmed', () => expect(read(name, ' 東京 🎉\n')).toBe('東京 🎉'));

  it.each(['', '  ', 'a\0', 'a\ud800', 'a'.repeat(201)])('is not %j', (text) =>
    expect(read(name, text)).toBeUndefined(),
  );
});

it('reads a word in any letter case, and no other', () => {
  const words = word(['LOG_ONLY', 'shadow']);
  expect([' log_only ', 'SHADOW', 'constructor', 1].map((value) => read(words, value))).toEqual([
    'LOG_ONLY',
    'shadow',
    undefined,
    undefined,
  ]);
});

it('counts the repeats of a set once', () => expect(read(setOf(name), ['a', ' a ', 'b'])).toEqual(['a', 'b']));

it('reads only digits as a number in a query', () => {
  const values = ['1', '010', '11', '0', '1e1', '0x1', ' 1', '1.0'];
  expect(values.flatMap((value) => read(queryNumber(1, 10), value) ?? [])).toEqual([1, 10]);
});
