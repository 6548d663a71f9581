import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { canonicalJson, integrityHash } from './canonical';
import { CheckpointSigner, RunDigest } from './checkpoint';
import { ExportCheck } from './export-check';

const signerOf = (key) => new CheckpointSigner((input) => createHmac('sha256', key).update(input).digest('hex'));
const signer = signerOf('ours');
const hashed = ({ seq, integrity_hash, checkpoint, ...record }) => ({
  ...record,
  ...{ seq, checkpoint, integrity_hash: integrityHash(canonicalJson(record)) },
});

/** Records 1 to 9, with a checkpoint on every third. */
function exported({ by = signer, last = 9, outcome = 'BLOCK' } = {}) {
  const rows = Array.from({ length: last }, (_, index) => hashed({ seq: index + 1, id: `r${index + 1}`, outcome }));
  for (let at = 0; at < last; at += 3) {
    const digest = new RunDigest();
    for (const row of rows.slice(at, at + 3)) digest.add(row.integrity_hash);
    const log = { org_id: 'org', log_first_seq: 1, log_last_seq: last };
    rows[at].checkpoint = by.sign({ ...log, first_seq: at + 1, last_seq: at + 3, digest: digest.end() });
  }
  return rows;
}

function flawOf(rows, trust) {
  const check = new ExportCheck(trust);
  for (const row of rows) check.add(typeof row === 'string' ? row : JSON.stringify(row));
  return check.end();
}

const rows = exported();
const edited = { ...rows[4], outcome: 'ALLOW' };

it('passes a true export, blank lines and all', () => {
  expect(flawOf(['', ...rows, '\r'], { publicKey: signer.publicKey, witness: rows[3].checkpoint })).toBeUndefined();
});

it.each([
  ['an edit', rows.with(4, edited), { problem: 'edited', line: 5, first_broken: 'r5' }],
  ['an edit with a new hash', rows.with(4, hashed(edited)), { problem: 'edited', seq: 4 }],
  ['a removal', rows.toSpliced(4, 1), { problem: 'removed', seq: 5 }],
  ['a removed start', rows.slice(3), { problem: 'removed', seq: 1 }],
  ['a swap', rows.with(4, rows[7]).with(7, rows[4]), { problem: 'reordered', seq: 5, first_broken: 'r8' }],
  ['an end cut at a checkpoint', rows.slice(0, 6), { problem: 'cut', seq: 7 }],
  ['half a line', rows.with(8, '{"seq":9,'), { problem: 'unreadable', line: 9 }],
  ['a lost checkpoint', rows.with(3, { ...rows[3], checkpoint: undefined }), { problem: 'unsigned', seq: 4 }],
  [
    'a checkpoint that claims a shorter log',
    rows.slice(0, 3).with(0, { ...rows[0], checkpoint: { ...rows[0].checkpoint, log_last_seq: 3 } }),
    { problem: 'edited', seq: 1 },
  ],
])('names %s', (_, changed, error) => expect(flawOf(changed)).toMatchObject(error));

it('holds a file to a known key and to a checkpoint from elsewhere', () => {
  const witness = rows[3].checkpoint;
  const forged = exported({ by: signerOf('theirs') });
  expect(flawOf(forged, { publicKey: signer.publicKey }).problem).toBe('unsigned');
  expect(flawOf(forged, { witness }).problem).toBe('unsigned');
  expect(flawOf(exported({ last: 3 }), { witness })).toMatchObject({ problem: 'cut', seq: 4 });
  expect(flawOf(exported({ outcome: 'ALLOW' }), { witness }).problem).toBe('diverged');
});

it('passes no other choice or order of the lines', () => {
  const index = fc.nat(8);
  fc.assert(
    fc.property(index, fc.nat(3), fc.array(index, { maxLength: 3 }), (at, removed, added) => {
      const changed = rows.toSpliced(at, removed, ...added.map((each) => rows[each]));
      expect(flawOf(changed) === undefined).toBe(JSON.stringify(changed) === JSON.stringify(rows));
    }),
  );
});
