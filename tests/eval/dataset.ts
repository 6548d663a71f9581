import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { encodingOf } from '@sallyport/detection/attachments';
import iconv from 'iconv-lite';
import { messageOf } from './errors';
import { parseRow, type Row } from './row';

/** Reads the given files, and every `*.jsonl` in the given folders. Relative paths start at `base`. */
export function readDataset(paths: readonly string[], base: string): Row[] {
  const files = new Set(paths.flatMap((path) => filesAt(resolve(base, path))));
  const rows = [...files].flatMap(readRows);
  if (rows.length === 0) throw new Error(`no rows in ${paths.join(', ')}`);
  return rows;
}

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error(`${path}: no such file or folder`);
  if (!stats.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /^[^.].*\.jsonl$/i.test(name));
  if (names.length === 0) throw new Error(`${path}: no .jsonl file in this folder`);
  return names.sort().map((name) => join(path, name));
}

function readRows(file: string): Row[] {
  return linesOf(file).flatMap((line, index) => {
    try {
      return line.trim() === '' ? [] : [parseRow(line.trim())];
    } catch (error) {
      throw new Error(`${file}:${index + 1}: ${messageOf(error)}`, { cause: error });
    }
  });
}

/** Undecodable bytes are refused: replacing them would measure another text than the one that was labelled. */
function linesOf(file: string): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new Error(`${file}: cannot be read (${messageOf(error)})`, { cause: error });
  }
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-')) return iconv.decode(bytes, encoding).split('\n');
  const lines = bytes.toString().split('\n');
  throw new Error(`${file}:${lines.findIndex((text) => text.includes('\ufffd')) + 1}: not valid UTF-8`);
}
