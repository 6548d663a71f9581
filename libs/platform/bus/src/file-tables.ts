import { join } from 'node:path';
import { RequestError } from '@sallyport/contracts/proto';
import { Journal } from './journal';
import { type Entry, type Table, type TableName, Tables, TABLES } from './table';

/** A table that grows past this size drops its oldest entries before they expire. */
const MAX_BYTES = 128 * 1024 * 1024;
const ENTRY_OVERHEAD = 256;
const SPARE_LINES = 1000;

interface Stored extends Entry {
  readonly expires: number;
  /** Where its line is: the journal's file, and the count of lines before it. */
  readonly file: number;
  readonly line: number;
}

type Line = [key: string, value: string, revision: number, expires: number];

export class FileTables extends Tables {
  private readonly tables = new Map<string, FileTable>();

  constructor(private readonly folder: string) {
    super();
  }

  table(name: TableName): FileTable {
    const { keepMs, durable } = TABLES[name];
    const table =
      this.tables.get(name) ?? new FileTable(keepMs, durable ? new Journal(join(this.folder, name)) : undefined);
    this.tables.set(name, table);
    return table;
  }

  close(): void {
    for (const table of this.tables.values()) table.journal?.close();
  }
}

class FileTable implements Table {
  /** In the order of their lines. */
  private readonly entries = new Map<string, Stored>();
  private lines = 0;
  private bytes = 0;

  constructor(
    private readonly keepMs: number,
    readonly journal?: Journal,
  ) {
    for (const { file, line } of journal?.replay() ?? []) {
      try {
        this.remember(JSON.parse(line) as Line, file);
      } catch {
        // A power cut can leave a line of zeros.
      }
    }
  }

  read(key: string): Promise<Entry | undefined> {
    return Promise.resolve(this.live(key));
  }

  write(key: string, value: string, revision: number): Promise<number | undefined> {
    if ((this.live(key)?.revision ?? 0) !== revision) return Promise.resolve(undefined);
    try {
      this.append([key, value, revision + 1, Date.now() + this.keepMs]);
      this.tidy();
      return Promise.resolve(revision + 1);
    } catch {
      return Promise.reject(new RequestError('unavailable', 'the shared counters cannot be written'));
    }
  }

  *all(): Generator<{ key: string; value: string; expires: number }> {
    for (const [key, { value, expires }] of this.entries) if (expires > Date.now()) yield { key, value, expires };
  }

  private live(key: string): Stored | undefined {
    const entry = this.entries.get(key);
    return entry && entry.expires > Date.now() ? entry : undefined;
  }

  private append(line: Line): void {
    this.remember(line, this.journal?.append([JSON.stringify(line)]) ?? 0);
  }

  private remember([key, value, revision, expires]: Line, file: number): void {
    this.forget(key);
    this.entries.set(key, { value, revision, expires, file, line: this.lines++ });
    this.bytes += value.length + ENTRY_OVERHEAD;
  }

  private forget(key: string): void {
    const entry = this.entries.get(key);
    if (entry) this.bytes -= entry.value.length + ENTRY_OVERHEAD;
    this.entries.delete(key);
  }

  /** Drops expired entries. It also rewrites an old entry whose journal file is holding many outdated lines on disk. */
  private tidy(): void {
    let rewritten = 0;
    for (const [key, { value, revision, expires, file, line }] of this.entries) {
      if (expires <= Date.now() || this.bytes > MAX_BYTES) this.forget(key);
      else if (this.lines - line > 3 * this.entries.size + SPARE_LINES && rewritten++ < 2)
        this.append([key, value, revision, expires]);
      else return this.journal?.trimBefore(file);
    }
  }
}
