import type { Decoded } from '@sallyport/detection/rules';
import { encodedPayloads, unescapeText } from '@sallyport/detection/text';

import type { Region } from './region';

const isPayload = ({ encoding }: Decoded): boolean => encoding === 'base64' || encoding === 'hex';
/** No format asks for an ASCII letter to be escaped, whereas JSON and URLs escape other scripts as a matter of course. */
const hasAsciiLetter = (text: string): boolean => /[a-z]/i.test(text);
const isNeedlessEscape = (run: Decoded): boolean => !isPayload(run) && hasAsciiLetter(run.text);

/** The regions of one kind of encoding, among all the runs that the scanner decoded. */
export function encodedRegions(decoded: readonly Decoded[], kind: 'base64' | 'hex' | 'escapes' | 'layers'): Region[] {
  const isOfKind = {
    base64: isEncodedIn('base64'),
    hex: isEncodedIn('hex'),
    escapes: isNeedlessEscape,
    layers: holdsEncoding,
  };
  return decoded.filter(isOfKind[kind]).map(({ start, end, encoding }) => ({
    start,
    end,
    location: `encoding='${kind === 'layers' ? 'mixed' : encoding}'`,
  }));
}

function isEncodedIn(encoding: string): (run: Decoded) => boolean {
  return (run) => run.encoding === encoding;
}

/** Whether most of a run's text is itself encoded, or it has letters that are escaped for no reason. */
function holdsEncoding({ text }: Decoded): boolean {
  if (encodedPayloads(text).some(({ start, end }) => end - start > text.length / 2)) return true;
  const { runs } = unescapeText(text);
  return (
    runs.some(({ replacement }) => hasAsciiLetter(replacement)) ||
    runs.filter(({ encoding }) => encoding === 'percent').length > 2
  );
}
