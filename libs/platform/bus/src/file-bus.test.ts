import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@sallyport/platform/runtime';
import { FileBus } from './file-bus';

const logger = new Logger('test', 'silent');

let folder;
let bus;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'sallyport-test-'));
  bus = new FileBus(folder, logger);
});
afterEach(async () => {
  jest.restoreAllMocks();
  await bus.close();
  rmSync(folder, { recursive: true });
});

/** The batches that a bus hands over before it stops. */
async function drain(from) {
  const batches = [];
  await from.consume(async (bodies) => void batches.push(bodies)).stop();
  return batches;
}

describe('FileBus', () => {
  it('gives the next process every acknowledged record, in order and in batches, then forgets them', async () => {
    const bodies = Array.from({ length: 1200 }, (_, index) => `record ${index}`);
    await Promise.all(bodies.map((body) => bus.append(body)));
    const batches = await drain(new FileBus(folder, logger));
    expect(batches.flat()).toEqual(bodies);
    expect(batches.map(({ length }) => length)).toEqual([500, 500, 200]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('tries a failed batch again', async () => {
    await bus.append('one');
    const stored = await new Promise((resolve) => {
      bus.consume(jest.fn(async (bodies) => resolve(bodies)).mockRejectedValueOnce(new Error('down')));
    });
    expect(stored).toEqual(['one']);
  });

  it('keeps what could not be stored before it stopped', async () => {
    await bus.append('one');
    await bus.consume(() => Promise.reject(new Error('down'))).stop();
    expect(await drain(new FileBus(folder, logger))).toEqual([['one']]);
  });

  it('refuses while it cannot write, and recovers by itself', async () => {
    rmSync(folder, { recursive: true });
    await expect(bus.append('lost')).rejects.toMatchObject({ kind: 'unavailable' });
    expect(await bus.canAppend()).toBe(false);
    mkdirSync(folder);
    expect(await bus.canAppend()).toBe(true);
    await bus.append('kept');
    expect(await drain(bus)).toEqual([['kept']]);
  });

  it('holds a new record back until an old one is stored', async () => {
    let store;
    const stored = new Promise((resolve) => (store = resolve));
    await bus.append('old');
    const consumer = bus.consume(() => stored);
    jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 2000);
    const held = bus.append('new');
    await sleep(50);
    expect(await bus.readBacklog()).toMatchObject({ messages: 1 });
    store();
    await expect(held).resolves.toBeUndefined();
    await consumer.stop();
  });

  it('holds nothing back while there is no consumer, as in a restore', async () => {
    await bus.append('old');
    jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 2000);
    await bus.append('new');
    expect(await drain(bus)).toEqual([['old', 'new']]);
  });
});
