import { RequestError } from '@sallyport/contracts/proto';
import { decodeChunks } from '@sallyport/detection/attachments';
import { bucketOf, ENTRY_BYTES } from './format';

const LINE = /^\s*([\da-f]{40})\s*:\s*(\d+)\s*$/i;
const LONGEST_LINE = 1000;

/** Gives each entry of a corpus in the `SHA1:count` format to `take`, in a buffer that it then reuses. */
export async function readCorpus(chunks: AsyncIterable<Buffer>, take: (entry: Buffer) => void): Promise<void> {
  const entry = Buffer.alloc(ENTRY_BYTES);
  let number = 0;
  const read = (line: string): void => {
    number += 1;
    const [, hash, count] = LINE.exec(line) ?? [];
    if (hash === undefined) {
      if (line.trim() !== '') throw malformed(line, number);
    } else if (Number(count) > 0) {
      // The service pads its answers with made-up hashes whose count is 0.
      entry.write(hash, 'hex');
      entry[ENTRY_BYTES - 1] = ((entry[ENTRY_BYTES - 1] ?? 0) & ~3) | bucketOf(Number(count));
      take(entry);
    }
  };

  let rest = '';
  for await (const text of decodeChunks(chunks)) {
    // A CR at the very end may be half of a CRLF.
    const lines = (rest + text).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    for (const line of lines) read(line);
    if (rest.length > LONGEST_LINE) throw malformed(rest, number + 1);
  }
  read(rest);
}

/** The line is not quoted: the wrong file may well be a list of passwords. */
function malformed(line: string, number: number): RequestError {
  const length = /^\s*([\da-f]+):\d/i.exec(line)?.[1]?.length;
  const hint =
    length === 32
      ? '; it looks like the NTLM download'
      : length === 35
        ? '; it lacks the first five digits, as a range file does'
        : '';
  return new RequestError('invalid', `line ${number} is not SHA1:count (40 hex digits, a colon and a number)${hint}`);
}
