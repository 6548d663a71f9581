import fc from 'fast-check';
import { editsFor, findingsOver, replaceByType } from './edits';
import { sensitiveShare } from './scores';

const TEXT = 'x'.repeat(50);
const findings = fc
  .array(fc.tuple(fc.nat(39), fc.integer({ min: 1, max: 10 }), fc.constantFrom('financial', 'attack')))
  .map((all) =>
    all.map(([start, length, category]) => ({ type: 'T', category, segment: 0, start, end: start + length })),
  )
  .map((all) => all.sort((a, b) => a.start - b.start));

const offsetsIn = (spans) =>
  spans.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at));
const distinct = (offsets) => [...new Set(offsets)].sort((a, b) => a - b);
const redacting = (found) =>
  editsFor([{ text: TEXT }], found, { findingActions: found.map(() => ({ action: 'REDACT' })) }, replaceByType)[0];

describe('spans', () => {
  it('edits the union of the findings, in order and once', () => {
    fc.assert(
      fc.property(findings, (found) => expect(offsetsIn(redacting(found))).toEqual(distinct(offsetsIn(found)))),
    );
  });

  it('gives each span the findings that overlap it', () => {
    fc.assert(
      fc.property(findings, findings, (first, found) => {
        const spans = redacting(first);
        expect(findingsOver(spans, found)).toEqual(
          spans.map(({ start, end }) => found.filter((each) => each.start < end && each.end > start)),
        );
      }),
    );
  });

  it('counts each sensitive character once', () => {
    fc.assert(
      fc.property(findings, (found) => {
        const covered = distinct(offsetsIn(found.filter(({ category }) => category === 'financial')));
        expect(sensitiveShare([{ text: TEXT }], found)).toBe(covered.length / TEXT.length);
      }),
    );
  });
});
