import { appendFileSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { Journal } from './journal';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

const linesIn = (path) => Array.from(new Journal(path).replay(), ({ line }) => line);

function writeInOneRun(path, lines) {
  const journal = new Journal(path);
  journal.append(lines);
  journal.close();
}

describe('Journal', () => {
  it('replays the lines of every earlier run, in order', () => {
    const lines = fc.array(fc.json({ stringUnit: 'binary', maxDepth: 1 }), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(lines, { maxLength: 12 }), (runs) => {
        const path = mkdtempSync(join(folder, 'run'));
        for (const run of runs) writeInOneRun(path, run);
        expect(linesIn(path)).toEqual(runs.flat());
      }),
      { numRuns: 30 },
    );
  });

  it('leaves out half a line, and joins nothing to it', () => {
    writeInOneRun(folder, ['whole']);
    appendFileSync(join(folder, readdirSync(folder)[0]), 'hal');
    writeInOneRun(folder, ['next']);
    expect(linesIn(folder)).toEqual(['whole', 'next']);
  });

  it('starts a new file after a full one, and trims only the files before a given one', () => {
    const journal = new Journal(folder);
    journal.append(['x'.repeat(4 * 1024 * 1024)]);
    journal.trimBefore(journal.append(['kept']));
    expect(linesIn(folder)).toEqual(['kept']);
    journal.trimBefore(Infinity);
    journal.append(['after']);
    journal.close();
    expect(linesIn(folder)).toEqual(['after']);
  });
});
