import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WorkerPool } from './worker-pool';

const WORKER = `
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', (task) => {
    if (task === 'hang') return;
    if (task === 'throw') throw new Error('broken');
    if (task === 'exit') process.exit(1);
    if (task === 'refuse') return parentPort.postMessage({ requestError: { kind: 'invalid', message: 'no', code: 'why' } });
    parentPort.postMessage({ result: task.toUpperCase() });
  });`;

const folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
const file = join(folder, 'worker.cjs');
writeFileSync(file, WORKER);
afterAll(() => rmSync(folder, { recursive: true }));

let pool;
beforeEach(() => {
  pool = new WorkerPool({ file, size: 1, queueLength: 6 });
});
afterEach(() => pool.close());

const run = (task, caller = 'a', context = {}) =>
  pool.run(task, caller, { deadline: Date.now() + 100_000, ...context });
const outcomeOf = (running) => running.catch(({ message }) => message);

describe('WorkerPool', () => {
  it('passes on a RequestError whole', async () => {
    await expect(run('refuse')).rejects.toMatchObject({
      name: 'RequestError',
      kind: 'invalid',
      message: 'no',
      code: 'why',
    });
  });

  it.each([
    ['throw', 'broken'],
    ['exit', 'the worker ended'],
  ])('fails the one task that makes its worker %s', async (task, message) => {
    expect(await Promise.all([run(task), run('next')].map(outcomeOf))).toEqual([message, 'NEXT']);
  });

  it('stops a task at its deadline', async () => {
    const tasks = [run('hang', 'a', { deadline: Date.now() + 20 }), run('next')];
    expect(await Promise.all(tasks.map(outcomeOf))).toEqual(['the time limit passed', 'NEXT']);
  });

  it('stops the running, waiting and later tasks of a caller who left', async () => {
    const leaving = new AbortController();
    const hang = () => run('hang', 'a', { signal: leaving.signal });
    const tasks = [hang(), hang(), run('other', 'b')];
    leaving.abort();
    expect(await Promise.all([hang(), ...tasks].map(outcomeOf))).toEqual([
      ...Array(3).fill('the caller left'),
      'OTHER',
    ]);
  });

  it('lets callers take turns', async () => {
    const order = [];
    await Promise.all(['a1', 'a2', 'a3', 'a4', 'b1'].map(async (task) => order.push(await run(task, task[0]))));
    expect(order).toEqual(['A1', 'A2', 'B1', 'A3', 'A4']);
  });

  it('gives one caller half of the queue, and all of them no more than the whole', async () => {
    const outcomes = await Promise.all([...'aaaaabbbc'].map((caller) => outcomeOf(run('ok', caller))));
    const full = expect.stringContaining('too many');
    expect(outcomes).toEqual(['OK', 'OK', 'OK', 'OK', full, 'OK', 'OK', 'OK', full]);
  });

  it('refuses what is left when it closes', async () => {
    const outcomes = Promise.all([run('hang'), run('waiting')].map(outcomeOf));
    await pool.close();
    expect(await outcomes).toEqual(Array(2).fill('the service is stopping'));
  });
});
