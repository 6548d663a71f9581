import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { endianness } from 'node:os';
import { ENTRY_BYTES } from './format';

const BUFFER_BYTES = 16 * 1024;

/** Spreads entries over 256 files by one of their bytes. */
export class Partitions {
  private readonly buffers = Array.from({ length: 256 }, () => ({ bytes: Buffer.alloc(BUFFER_BYTES), used: 0 }));

  constructor(
    private readonly prefix: string,
    readonly byte = 0,
  ) {}

  add(source: Buffer, at = 0): void {
    const value = source[at + this.byte] ?? 0;
    const buffer = this.buffers[value];
    if (!buffer) return;
    for (let offset = 0; offset < ENTRY_BYTES; offset += 1) buffer.bytes[buffer.used++] = source[at + offset] ?? 0;
    if (buffer.used < BUFFER_BYTES) return;
    appendFileSync(`${this.prefix}-${value}`, buffer.bytes);
    buffer.used = 0;
  }

  /** The files that hold anything, in order. */
  finish(): string[] {
    return this.buffers.flatMap(({ bytes, used }, value) => {
      const file = `${this.prefix}-${value}`;
      if (used > 0) appendFileSync(file, bytes.subarray(0, used));
      return existsSync(file) ? file : [];
    });
  }
}

/**
 * The entries of some partitions, in order, sorted within `room`. A partition that does not fit is spread again by its
 * next byte. Each piece is valid until the next is asked for, and each file is removed once it has been read.
 */
export function* inOrder(partitions: Partitions, room: BigUint64Array): Generator<Buffer> {
  const bytes = Buffer.from(room.buffer);
  for (const file of partitions.finish()) {
    const fits = statSync(file).size <= bytes.length || partitions.byte === ENTRY_BYTES - 1;
    const finer = fits ? undefined : new Partitions(file, partitions.byte + 1);
    const descriptor = openSync(file, 'r');
    for (let size = readSync(descriptor, bytes); size > 0; size = readSync(descriptor, bytes)) {
      if (finer) for (let at = 0; at < size; at += ENTRY_BYTES) finer.add(bytes, at);
      else yield sorted(bytes.subarray(0, size), room);
    }
    closeSync(descriptor);
    rmSync(file);
    if (finer) yield* inOrder(finer, room);
  }
}

function sorted(entries: Buffer, room: BigUint64Array): Buffer {
  const toOtherOrder = (): Buffer => (endianness() === 'LE' ? entries.swap64() : entries);
  toOtherOrder();
  room.subarray(0, entries.length / ENTRY_BYTES).sort();
  return toOtherOrder();
}
