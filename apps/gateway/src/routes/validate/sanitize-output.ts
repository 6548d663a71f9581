import type { Finding, FindingAction } from '@sallyport/contracts/proto';
import { applyEdits } from '@sallyport/detection/text';
import { editJson } from '@sallyport/platform/json';
import { findingsOver, type Inspection, replaceByType, typePlaceholder } from '@sallyport/policy/pipeline';
import { jsonOf } from './tool-calls';

const ESCAPES: Record<string, string> = { '<': '⟪', '>': '⟫', '[': '⟦', ']': '⟧' };

/** Canaries and control tokens never stay in a sanitized output, whatever policy says of them. */
export function replaceInOutput(finding: Finding, findingAction: FindingAction): string | undefined {
  const always = finding.type === 'CANARY' || finding.type === 'CONTROL_TOKEN';
  return replaceByType(finding, findingAction) ?? (always ? typePlaceholder(finding) : undefined);
}

/** The output with its edits made. If it was JSON, it still is. */
export function sanitizeOutput(output: string, { edits: [edits = []], findings }: Inspection): string {
  if (edits.length === 0) return output;
  const over = findingsOver(edits, findings);
  const escaped = edits.map((edit, index) => {
    // A token with anything else found inside it keeps its placeholder, as does one that was encoded.
    const isPlainToken =
      edit.replacement === '[CONTROL_TOKEN]' && over[index]?.every(({ type }) => type === 'CONTROL_TOKEN');
    const token = output.slice(edit.start, edit.end);
    if (!isPlainToken || !/^[<[][^\\]*[>\]]$/.test(token)) return edit;
    return { ...edit, replacement: token.replace(/[<>[\]]/g, (bracket) => ESCAPES[bracket] ?? '') };
  });
  return typeof jsonOf(output) === 'object' ? editJson(output, escaped) : applyEdits(output, escaped).text;
}
