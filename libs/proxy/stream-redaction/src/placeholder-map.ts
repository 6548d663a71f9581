import type { Edit } from '@sallyport/detection/text';

const NUMBERED = /\[[A-Z][A-Z\d_]*_\d+\]/g;
const OPENING = /\[[A-Z\d_]{0,100}$/;
/** A short value or a plain word stands in other text by chance, and hiding it there would give it away. */
const DISTINCTIVE = /^(?![a-z]+$)[^]{8,}$/i;
/** Each echo is searched for in the whole conversation, so their number is limited. */
const MAX_ECHOES = 256;

/** Placeholders with the values that they stand for, as plain data. */
export type PlaceholderEntries = readonly (readonly [placeholder: string, value: string])[];

/** The values that reversible redaction took out of one request. It lives in memory, and only as long as the request. */
export class PlaceholderMap {
  private readonly byValue = new Map<string, string>();
  private readonly byPlaceholder = new Map<string, string>();
  private readonly counts = new Map<string, number>();
  private taken?: Set<string>;
  private echoes?: [placeholder: string, value: string][];

  /** `texts` are all of the request's, so that no placeholder is one that it already has. */
  constructor(private readonly texts: readonly { text: string }[]) {}

  /** Rebuilds a map from its `entries`, in order to put the values back. */
  static from(entries: PlaceholderEntries): PlaceholderMap {
    const map = new PlaceholderMap([]);
    for (const [placeholder, value] of entries) map.byPlaceholder.set(placeholder, value);
    return map;
  }

  get entries(): PlaceholderEntries {
    return [...this.byPlaceholder];
  }

  get isEmpty(): boolean {
    return this.byPlaceholder.size === 0;
  }

  placeholderFor(type: string, value: string): string {
    const known = this.byValue.get(`${type} ${value}`);
    if (known) return known;
    this.taken ??= new Set(this.texts.flatMap(({ text }) => text.match(NUMBERED) ?? []));
    let count = (this.counts.get(type) ?? 0) + 1;
    while (this.taken.has(`[${type}_${count}]`)) count += 1;
    const placeholder = `[${type}_${count}]`;
    this.counts.set(type, count);
    this.byValue.set(`${type} ${value}`, placeholder);
    this.byPlaceholder.set(placeholder, value);
    this.echoes = undefined;
    return placeholder;
  }

  /** Where a text has values that were taken out elsewhere. Those that overlap are all given. */
  echoesIn(text: string, isJson = false): Edit[] {
    this.echoes ??= [...this.byPlaceholder].filter(([, value]) => DISTINCTIVE.test(value)).slice(-MAX_ECHOES);
    return this.echoes.flatMap(([replacement, plain]) => {
      const value = isJson ? JSON.stringify(plain).slice(1, -1) : plain;
      const edits: Edit[] = [];
      for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length))
        edits.push({ start: at, end: at + value.length, replacement });
      return edits;
    });
  }

  restore(text: string, isJson = false): string {
    if (this.isEmpty) return text;
    return text.replace(NUMBERED, (placeholder) => {
      const value = this.byPlaceholder.get(placeholder) ?? placeholder;
      return isJson ? JSON.stringify(value).slice(1, -1) : value;
    });
  }

  /** How much of an unfinished text lies before what may be the start of a placeholder. */
  restorableLength(text: string): number {
    const opening = this.isEmpty ? undefined : OPENING.exec(text.slice(-101))?.[0];
    for (const placeholder of opening ? this.byPlaceholder.keys() : []) {
      if (opening && placeholder.startsWith(opening)) return text.length - opening.length;
    }
    return text.length;
  }
}
