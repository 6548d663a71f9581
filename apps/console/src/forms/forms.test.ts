import fc from 'fast-check';
import { problemsOf } from './problems';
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
