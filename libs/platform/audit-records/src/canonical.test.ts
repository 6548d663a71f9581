import fc from 'fast-check';
import { canonicalJson, integrityHash } from './canonical';

const values = fc.jsonValue({ stringUnit: fc.constantFrom(...'a1"\\\0é', '\ud800') });

function reversed(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(reversed);
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, member]) => [key, reversed(member)])
      .reverse(),
  );
}

describe('canonicalJson', () => {
  it('sorts keys as text, and drops those with no value', () => {
    expect(canonicalJson({ b: [1.5, undefined], 10: null, 9: 'é', a: undefined })).toBe(
      '{"10":null,"9":"é","b":[1.5,null]}',
    );
  });

  it('keeps any value, in any order of keys, as text that PostgreSQL can store', () => {
    fc.assert(
      fc.property(values, (value) => {
        const body = canonicalJson(value);
        expect(JSON.parse(body)).toEqual(JSON.parse(JSON.stringify(value)));
        expect(canonicalJson(reversed(value))).toBe(body);
        expect(body.isWellFormed() && !body.includes('\0')).toBe(true);
      }),
    );
  });

  it('is hashed with SHA-256', () => {
    expect(integrityHash('{}')).toBe('sha256:44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a');
  });
});
