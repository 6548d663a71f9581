import fc from 'fast-check';
import { merged } from './merge';
import { objectionsTo, problemsOf } from './problems';
import { bodyOf, changesOf } from './spec';

const FIELDS = [
  { name: 'name', label: 'Name' },
  { name: 'url', label: 'URL' },
  { name: 'config.keywords', label: 'Keywords' },
  { name: 'policy', label: 'Policy' },
];

describe('problemsOf', () => {
  it.each([
    [
      'name is required; url must hold no password; use secret',
      { name: 'Name is required', url: 'URL must hold no password; use secret' },
    ],
    ['config.keywords[2] must not be empty', { 'config.keywords': 'Keywords, entry 3, must not be empty' }],
    ['policy.mode is not valid', { policy: 'Policy: mode is not valid' }],
  ])('puts "%s" beside its fields', (detail, byField) => {
    expect(problemsOf(detail, FIELDS)).toEqual({ byField });
  });

  it('keeps apart what names no field', () => {
    expect(problemsOf('names are full; try later', FIELDS)).toEqual({
      byField: {},
      general: 'Names are full; try later',
    });
  });

  it('loses no problem', () => {
    const problem = fc.tuple(fc.constantFrom('name', 'url[0]', 'other', 'policy.a'), fc.uuid());
    fc.assert(
      fc.property(fc.array(problem), (problems) => {
        const shown = JSON.stringify(problemsOf(problems.map((each) => each.join(' ')).join('; '), FIELDS));
        for (const [, message] of problems) expect(shown).toContain(message);
      }),
    );
  });
});

describe('a body', () => {
  it('has only what its fields name, and a blank for one that does not apply', () => {
    const fields = [{ name: 'a.b' }, { name: 'a.c', when: () => false }, { name: 'd', blank: null, when: () => false }];
    expect(bodyOf(fields, { id: 1, a: { b: 2, c: 3 }, d: 4 })).toEqual({ a: { b: 2 }, d: null });
  });

  it('for a change has only what differs', () => {
    expect(changesOf({ a: [1], b: 2, c: 3 }, { a: [1], b: null, c: 4 })).toEqual({ b: null, c: 4 });
  });
});

describe('a form', () => {
  it('objects to a cleared field that would stay as it is, and to a number that reads in two ways', () => {
    const fields = ['a', 'b', 'c', 'd.e'].map((name) => ({ name, label: name, kind: 'number' }));
    expect(objectionsTo(fields, { a: 1, b: 2, d: { e: 3 } }, { b: null, c: '1.000', d: {} })).toEqual({
      a: 'a is required',
      c: 'c could be read in two ways; write 1000 or 1',
    });
  });

  it.each([
    [
      ['a', 'b'],
      ['b', 'mine'],
      ['a', 'theirs'],
      ['mine', 'theirs'],
    ],
    [
      { a: 1, b: 1, c: 1 },
      { a: 2, b: 1 },
      { a: 3, b: 3, c: 1 },
      { a: 2, b: 3 },
    ],
    [['a'], null, ['a', 'b'], null],
  ])('merges the changes of %j to %j and to %j', (before, mine, theirs, both) => {
    expect(merged(before, mine, theirs)).toEqual(both);
  });
});
