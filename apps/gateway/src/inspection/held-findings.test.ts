import { heldFindings } from './held-findings';

const at = (start, type, confidence = 0.5) => ({ type, confidence, segment: 0, start, end: start + 1 });

describe('the findings of a held text', () => {
  it('keep the surest of each type however late it comes, and count those that are left out', () => {
    const many = Array.from({ length: 300 }, (_, start) => at(start, 'URL'));
    const listed = heldFindings([...many, at(300, 'URL', 0.9), at(301, 'IBAN')], 'x'.repeat(302));
    expect(listed).toHaveLength(200);
    expect(listed.slice(-2)).toMatchObject([
      { type: 'URL', confidence: 0.9, omitted: 102 },
      { type: 'IBAN', span: { start: 301, end: 302 }, omitted: undefined },
    ]);
  });
});
