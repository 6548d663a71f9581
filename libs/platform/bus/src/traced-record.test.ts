import fc from 'fast-check';
import { splitTraceparent, withTraceparent } from './traced-record';

const PARENT = `00-${'ab'.repeat(16)}-${'cd'.repeat(8)}-01`;
const bodies = fc
  .dictionary(fc.string(), fc.oneof(fc.jsonValue(), fc.constant(`${PARENT} `)))
  .map((each) => JSON.stringify(each));

it('gives back the bytes of any record, with its trace parent', () => {
  fc.assert(
    fc.property(bodies, (body) => {
      expect(splitTraceparent(withTraceparent(body, PARENT))).toEqual({ body, traceparent: PARENT });
    }),
  );
});

it('writes and reads a record with no parent as a bare record', () => {
  fc.assert(
    fc.property(bodies, (body) => {
      expect([withTraceparent(body, undefined), splitTraceparent(body)]).toEqual([body, { body }]);
    }),
  );
});
