import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FILE_BYTES = 4 * 1024 * 1024;

/**
 * An append-only log of lines, in numbered files so that old ones can be dropped whole.
 * A line is safe from SIGKILL once `append` returns, because the kernel has it.
 */
export class Journal {
  private readonly files: number[];
  private open?: { number: number; descriptor: number; bytes: number };
  private lastNumber: number;

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const names = readdirSync(folder).filter((name) => /^\d+\.log$/.test(name));
    this.files = names.map((name) => parseInt(name, 10)).sort((a, b) => a - b);
    this.lastNumber = this.files.at(-1) ?? 0;
  }

  /** Yields the lines that earlier runs left. An unfinished last line was never acknowledged, and is skipped. */
  *replay(): Generator<{ file: number; line: string }> {
    for (const file of this.files) {
      for (const line of readFileSync(this.pathOf(file), 'utf8').split('\n').slice(0, -1)) yield { file, line };
    }
  }

  /** Returns the number of the file that the lines were written to. */
  append(lines: readonly string[]): number {
    const file = this.writableFile();
    const text = `${lines.join('\n')}\n`;
    try {
      writeFileSync(file.descriptor, text);
    } catch (error) {
      // The file may now end in half a line, so nothing more may follow in it.
      this.close();
      // Remove an empty file, or a full disk would gain one with each attempt.
      if (file.bytes === 0) rmSync(this.pathOf(this.files.pop() ?? file.number), { force: true });
      throw error;
    }
    file.bytes += text.length;
    if (file.bytes >= FILE_BYTES) this.close();
    return file.number;
  }

  /** Drops every file numbered below `number`. */
  trimBefore(number: number): void {
    if (this.open && this.open.number < number) this.close();
    while (this.files[0] !== undefined && this.files[0] < number) {
      rmSync(this.pathOf(this.files[0]), { force: true });
      this.files.shift();
    }
  }

  close(): void {
    const descriptor = this.open?.descriptor;
    this.open = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private writableFile(): NonNullable<Journal['open']> {
    if (!this.open) {
      const number = this.lastNumber + 1;
      this.open = { number, descriptor: openSync(this.pathOf(number), 'a', 0o600), bytes: 0 };
      this.files.push((this.lastNumber = number));
    }
    return this.open;
  }

  private pathOf(number: number): string {
    return join(this.folder, `${String(number).padStart(10, '0')}.log`);
  }
}
