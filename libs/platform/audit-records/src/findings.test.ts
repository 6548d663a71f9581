import fc from 'fast-check';
import { describeFindings, inCodePoints } from './findings';

const FINDING = { type: 'SSN', category: 'government_id', tier: 1, source: 'user', location: 'prompt', rule: 'r' };

describe('recorded findings', () => {
  it('have spans in the code points of their own segment', () => {
    const text = fc.string({ unit: 'binary' });
    fc.assert(
      fc.property(text, text, text, (other, before, value) => {
        const finding = { ...FINDING, segment: 1, start: before.length, end: before.length + value.length };
        const [{ span }] = inCodePoints([finding], [{ text: other }, { text: before + value }]);
        expect(span).toEqual({ start: [...before].length, end: [...before, ...value].length });
      }),
    );
  });

  it('list the first 200, and count them all', () => {
    const many = Array.from({ length: 300 }, (_, at) => ({
      ...FINDING,
      confidence: 0.5,
      segment: 0,
      start: at,
      end: at + 1,
    }));
    const late = [
      { ...many[0], confidence: 0.9 },
      { ...many[0], type: 'IBAN' },
    ];
    const { findings, finding_counts } = describeFindings([...many, ...late], [{ text: 'x'.repeat(300) }]);
    expect(findings).toHaveLength(200);
    expect(finding_counts).toMatchObject([
      { type: 'SSN', count: 301, max_confidence: 0.9 },
      { type: 'IBAN', count: 1, max_confidence: 0.5 },
    ]);
  });
});
