import { readFileSync } from 'node:fs';
import { type Head, readableForm, readFeatures } from '@sallyport/ml/screen';

/** A line of the files that write_examples.py writes. A label of null is left out of training. */
export interface Row extends Record<Head, number | null> {
  readonly kind: string;
  readonly text: string;
  /** Where the attack or the insult lies. Without it, the labels hold for the whole text. */
  readonly span: [number, number] | null;
}

export interface Example extends Row {
  readonly features: Int32Array;
  /** Where each phrase starts in `features`, and where the last one ends. */
  readonly bounds: number[];
  /** The phrases that the span touches. */
  readonly first: number;
  readonly last: number;
}

export function readRows(path: string): Row[] {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line) as Row);
}

export function exampleOf(row: Row): Example {
  const form = readableForm(row.text);
  const [from, to] = row.span ?? [0, Infinity];
  const features: number[] = [];
  const bounds = [0];
  const inSpan: number[] = [];
  readFeatures(form.text, {
    feature: (bucket) => void features.push(bucket),
    phrase: (start, end) => {
      const original = form.toOriginal({ start, end });
      if (original.start < to && original.end > from) inSpan.push(bounds.length - 1);
      bounds.push(features.length);
    },
  });
  return { ...row, features: Int32Array.from(features), bounds, first: inSpan[0] ?? 0, last: inSpan.at(-1) ?? -1 };
}
