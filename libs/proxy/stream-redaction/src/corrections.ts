import { offsetConverter } from '@sallyport/detection/text';
import type { FindingEdit } from '@sallyport/policy/pipeline';
import { edited } from './edit-fields';
import type { PlaceholderMap } from './placeholder-map';

/** A replacement in text that a client already has, in code points of that text. */
export interface Replacement {
  readonly type: string;
  readonly offset: number;
  readonly length: number;
  readonly replacement: string;
}

/**
 * What a client must replace because tier 3 spoke after the text had gone out. `edits` are those of the whole of `text`,
 * and `sent` is what the client got. The last comes first, so that making one moves no other.
 */
export function lateReplacements(
  { text, sent, isJson }: { text: string; sent: string; isJson: boolean },
  edits: readonly FindingEdit[],
  placeholders: PlaceholderMap,
): Replacement[] {
  const isLate = ({ finding }: FindingEdit): boolean => finding.detector === 'tier3';
  const inCodePoints = offsetConverter(sent, 'codepoint');
  return edits
    .filter(isLate)
    .flatMap((edit) => {
      const value = text.slice(edit.start, edit.end);
      const made = edits.filter((each) => !isLate(each) && each.end <= edit.start);
      const expected = placeholders.restore(edited(text.slice(0, edit.start), made, isJson), isJson).length;
      const at = sent.startsWith(value, expected) ? expected : sent.indexOf(value);
      if (at < 0) return [];
      // In JSON, what replaces a number is put in quotes.
      const whole = edited(text, [edit], isJson);
      const replacement = whole.slice(edit.start, whole.length - (text.length - edit.end));
      const offset = inCodePoints(at);
      return { type: edit.finding.type, offset, length: inCodePoints(at + value.length) - offset, replacement };
    })
    .reverse();
}
