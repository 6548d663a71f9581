// How each kind of typed field turns its value into text, and back. What cannot be read goes to the server as it was
// typed, so that the refusal comes from the one place that knows the rules.
import type { FieldSpec } from './spec';

export function textOf({ kind }: FieldSpec, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (kind === 'lines') return (value as string[]).join('\n');
  if (typeof value !== 'string') return JSON.stringify(value, null, 2);
  const time = kind === 'time' ? new Date(value).getTime() : NaN;
  if (Number.isNaN(time)) return value;
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function valueOf({ kind, blank, isCode }: FieldSpec, text: string): unknown {
  // A space can be all that a pattern or a placeholder is.
  if ((isCode && !kind ? text : text.trim()) === '') return blank;
  try {
    if (kind === 'lines') return text.split('\n').flatMap((line) => line.trim() || []);
    if (kind === 'json') return JSON.parse(text) as unknown;
    if (kind === 'time') return new Date(text).toISOString();
    if (kind === 'number') return numberOf(text.trim());
  } catch {
    return text;
  }
  return text;
}

/** "1.000" is one to some people, and a thousand to others. */
export function isAmbiguous(text: string): boolean {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text.trim());
}

/** As people write them: "10,000", "10 000" and "0,8" too. */
function numberOf(text: string): number | string {
  if (isAmbiguous(text)) return text;
  const plain = /^-?[1-9]\d{0,2}([,\s]\d{3})+$/.test(text) ? text.replace(/[,\s]/g, '') : text.replace(',', '.');
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : text;
}
