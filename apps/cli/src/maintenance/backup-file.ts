import { createReadStream } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';
import { type TableName, TABLES } from '@sallyport/platform/bus';
import { causeOf, errorCode, StartupError } from '@sallyport/platform/runtime';
import { z } from 'zod';
import { linesOf } from '../audit/lines';

const FORMAT = 1;
const text = z.string();

const part = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('migrations'), migrations: z.array(z.object({ name: text, sha256: text })) }),
  z.object({ kind: z.literal('rows'), table: text, rows: z.array(text) }),
  z.object({ kind: z.literal('sequence'), name: text, value: text }),
  z.object({ kind: z.literal('records'), records: z.array(z.object({ id: text, body: text })) }),
  z.object({
    kind: z.literal('entries'),
    table: z.enum(Object.keys(TABLES) as TableName[]),
    entries: z.array(z.object({ key: text, value: text, expires: z.number() })),
  }),
  z.object({ kind: z.literal('master_key'), key: text }),
]);
const header = z.object({ sallyport_backup: z.number() });
const ending = z.strictObject({ parts: z.number() });

type Frozen<T> = { readonly [Key in keyof T]: Frozen<T[Key]> };
export type Part = Frozen<z.output<typeof part>>;

const compress = promisify(gzip);

/**
 * Writes a backup, which is gzipped JSON lines: a header, the parts, and their count. The file is renamed into place
 * only once it is complete and on disk, so a failure leaves an earlier backup of that name intact.
 */
export async function writeBackup(
  path: string,
  fill: (write: (part: Part) => Promise<void>) => Promise<void>,
): Promise<void> {
  const draft = `${path}.${process.pid}.partial`;
  const failed = (error: unknown): never => {
    throw new StartupError(`cannot write ${path}: ${causeOf(error)}`);
  };
  const file: FileHandle = await open(draft, 'wx', 0o600).catch(failed);
  // Each line is a gzip member of its own, with its own checksum. Readers take them as one stream.
  const line = async (value: object): Promise<void> =>
    file.appendFile(await compress(`${JSON.stringify(value)}\n`)).catch(failed);
  try {
    let parts = 0;
    await line({ sallyport_backup: FORMAT, created: new Date() });
    await fill((each) => ((parts += 1), line(each)));
    await line({ parts });
    await file.sync().catch(failed);
    await rename(draft, path).catch(failed);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

/** Yields a backup's parts. If the file is damaged or incomplete it throws, at the latest after the last part. */
export async function* readBackup(path: string): AsyncGenerator<Part> {
  const input = pipeline(createReadStream(path), createGunzip(), () => undefined);
  let parts: number | undefined;
  try {
    let isWhole = false;
    for await (const line of linesOf(input, Infinity)) {
      if (line === '') continue;
      const value: unknown = JSON.parse(line);
      if (parts === undefined) {
        if (header.parse(value).sallyport_backup > FORMAT) throw new StartupError(`${path} comes from a newer release`);
        parts = 0;
        continue;
      }
      isWhole = ending.safeParse(value).data?.parts === parts;
      if (isWhole) continue;
      parts += 1;
      yield part.parse(value);
    }
    if (!isWhole) throw new Error('it has no ending');
  } catch (error) {
    if (error instanceof StartupError) throw error;
    if (/^E[A-Z]+$/.test(errorCode(error) ?? '')) throw new StartupError(`cannot read ${path}: ${causeOf(error)}`);
    throw new StartupError(
      parts === undefined
        ? `${path} is not a Sallyport backup, or is damaged`
        : `${path} is damaged, or has been cut short`,
    );
  } finally {
    input.destroy();
  }
}
