/** The shortest text worth reading: `[INST]`, or a very short e-mail address. */
const SHORTEST_TEXT = 6;
/** Amid binary data, shorter stretches of text arise by chance. */
const SHORTEST_STRETCH = 11;
const MIN_TEXT_RATIO = 0.8;
const JUNK = /(?![\0\t\n\r])[\p{Cc}\ufffd]/gu;

/**
 * Extracts the readable text from the bytes before `end`, or '' if there is none. Binary bytes do not hide the text around them,
 * or adding a few would defeat decoding. NULs count as neither text nor binary, so Latin text in UTF-16 is kept.
 */
export function readableText(bytes: Buffer, end = bytes.length): string {
  let stretches = '';
  let textBytes = 0;
  let junkBytes = 0;
  let stretchStart = 0;
  let stretchBytes = 0;
  for (let at = 0; at <= end;) {
    if (at < end && bytes[at] === 0) {
      at += 1;
      continue;
    }
    const length = at < end ? characterLength(bytes, at, end) : 0;
    textBytes += length;
    stretchBytes += length;
    if (length === 0) {
      if (stretchBytes >= SHORTEST_STRETCH)
        stretches += (stretches && '\n\n') + bytes.toString('utf8', stretchStart, at);
      if (at < end) junkBytes += 1;
      stretchStart = at + 1;
      stretchBytes = 0;
    }
    at += length || 1;
  }
  if (textBytes < SHORTEST_TEXT || textBytes < MIN_TEXT_RATIO * (textBytes + junkBytes)) return stretches;
  const text = bytes.toString('utf8', 0, end);
  return junkBytes === 0 ? text : text.replace(JUNK, ' ');
}

/** The length of the printable UTF-8 character at an offset, or 0. */
function characterLength(bytes: Buffer, at: number, end: number): number {
  const lead = bytes[at] ?? 0xff;
  if (lead < 0x7f) return lead >= 0x20 || lead === 0x09 || lead === 0x0a || lead === 0x0d ? 1 : 0;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > end) return 0;
  for (let next = 1; next < length; next += 1) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}
