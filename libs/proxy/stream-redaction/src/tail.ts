import type { Segment, Source } from '@sallyport/contracts/proto';
import { type Edit, normalize, unescapeText } from '@sallyport/detection/text';
import { edited } from './edit-fields';
import { lastJsonCut } from './json-cut';

/** Rules look up to 64 characters back from a value, as they read it. The rest keeps a cut word well out of their sight. */
const CONTEXT = { readable: 128, least: 160, most: 16_384 };
/** A held text longer than this is scanned again only when it has doubled, which keeps the work linear. */
const ALWAYS_RESCANNED = 1024;

/** The part of one text that has not been released, and enough of what came before for rules to judge it. */
export class Tail {
  private context = '';
  private held = '';
  private scanned = 0;
  private inString = false;

  constructor(
    private readonly source: Source,
    private readonly isJson: boolean,
  ) {}

  push(piece: string): void {
    this.held += piece;
  }

  /** Undefined if a scan could not release anything yet. */
  toScan(isEnding: boolean): Segment | undefined {
    const { context, held, scanned, source } = this;
    const isDue = isEnding || held.length > (scanned > ALWAYS_RESCANNED ? 2 * scanned : scanned);
    // Half a surrogate pair would not survive the way to the scanner.
    const whole = !isEnding && /[\ud800-\udbff]/.test(held.slice(-1)) ? held.slice(0, -1) : held;
    if (!isDue || whole === '') return undefined;
    return { text: context + whole, context: context.length, source, location: 'response', unfinished: !isEnding };
  }

  /** Gives the text up to `settled`, edited. The offsets are those of the segment that was scanned. */
  release({ unfinished, context: from = 0 }: Segment, settled: number, segmentEdits: readonly Edit[]): string {
    const edits = segmentEdits.map((edit) => ({ ...edit, start: edit.start - from, end: edit.end - from }));
    const limit = Math.max(0, settled - from);
    const opening = this.inString ? '"' : '';
    const cut = this.isJson ? lastJsonCut(this.held, this.inString, limit, edits) : { offset: limit, inString: false };
    const piece = this.held.slice(0, unfinished ? cut.offset : limit);
    const own = edits.filter(({ start }) => start < piece.length);

    this.inString = cut.inString;
    this.held = this.held.slice(piece.length);
    this.scanned = this.held.length;
    this.context = trimmed(this.context + piece);
    const shifted = own.map((edit) => ({
      ...edit,
      start: edit.start + opening.length,
      end: edit.end + opening.length,
    }));
    return edited(opening + piece, shifted, this.isJson).slice(opening.length);
  }
}

/** Invisible characters and escapes take room without being read, so the context grows until it has enough besides. */
function trimmed(context: string): string {
  if (context.length < 2 * CONTEXT.least) return context;
  for (let length = CONTEXT.least; ; length *= 2) {
    const tail = context.slice(-length);
    const readable = unescapeText(normalize(tail).text).mapped.text.length;
    if (readable >= CONTEXT.readable || length >= Math.min(context.length, CONTEXT.most))
      return tail.replace(/^[\udc00-\udfff]/, '');
  }
}
