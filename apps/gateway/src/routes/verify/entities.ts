import type { VerifyResponse } from '@sallyport/contracts/http-api';
import type { Segment } from '@sallyport/contracts/proto';
import { offsetConverter } from '@sallyport/detection/text';
import { type Inspection, typePlaceholder } from '@sallyport/policy/pipeline';

/** Every finding, whatever its action, with offsets in UTF-8 bytes. The segments after the first are attachments. */
export function entitiesOf(
  segments: readonly Segment[],
  { findings, decision }: Inspection,
): VerifyResponse['detected_entities'] {
  const converters: ((offset: number) => number)[] = [];
  return findings.map((finding, index) => {
    const { type, segment, confidence } = finding;
    const inBytes = (converters[segment] ??= offsetConverter(segments[segment]?.text ?? '', 'utf8'));
    return {
      type,
      start: inBytes(finding.start),
      end: inBytes(finding.end),
      confidence,
      redacted: decision.findingActions[index]?.placeholder ?? typePlaceholder(finding),
      attachment: segment > 0 ? segment - 1 : undefined,
    };
  });
}
