import { textOf, valueOf } from './typed-text';

describe('a typed field', () => {
  it.each([
    ['number', ' 10,000 ', 10_000],
    ['number', '1 000 000', 1_000_000],
    ['number', '0,800', 0.8],
    ['number', '1.000', '1.000'],
    ['number', '0.125', 0.125],
    ['number', '.5', 0.5],
    ['number', 'ten', 'ten'],
    ['lines', ' a \r\n\r\nb\n', ['a', 'b']],
    ['json', '{"a": 1}', { a: 1 }],
    ['json', '{"a": ', '{"a": '],
    ['number', ' ', null],
  ])('of the kind %s reads %j as %j', (kind, text, value) => {
    expect(valueOf({ kind, blank: null }, text)).toEqual(value);
  });

  it('shows a time in the local zone, and reads it back as the same instant', () => {
    const time = '2030-07-01T09:30:00.000Z';
    expect(valueOf({ kind: 'time' }, textOf({ kind: 'time' }, time))).toBe(time);
  });
});
