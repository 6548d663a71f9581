import { CSV_HEADER, csvCell, csvRow } from './csv';

describe('csvCell', () => {
  it.each([
    ['=SUM(1+1)', "'=SUM(1+1)"],
    ['+1', "'+1"],
    ['-2+3', "'-2+3"],
    ['@A1', "'@A1"],
    ['  =1', "'  =1"],
    ['＝1', "'＝1"],
    ['\t=1', `"'\t'=1"`],
    ['a;=1', `"a;'=1"`],
    ['a\n"=1', `"a\n'""=1"`],
  ])('keeps %j from being a formula', (text, cell) => expect(csvCell(text)).toBe(cell));

  it.each([
    ['mira@example.org', 'mira@example.org'],
    ['a, "b"\r\nc', '"a, ""b""\r\nc"'],
    [-1.5, '-1.5'],
    [false, 'false'],
    [undefined, ''],
    [{ a: [1, -2] }, '"{""a"":[1,-2]}"'],
  ])('only quotes %j', (value, cell) => expect(csvCell(value)).toBe(cell));
});

it('puts each field under its name', () => {
  const names = CSV_HEADER.trim().split(',');
  expect(csvRow(Object.fromEntries(names.map((name) => [name, name])))).toBe(CSV_HEADER.slice(1));
});
