import type { Extraction } from '../extraction';
import { ExtraText } from './extra-text';
import { type Attributes, walkXml, type XmlHandler } from './xml';

/** A paragraph of Word or of a drawing, and the rich text of a cell's note. */
const PARAGRAPHS = new Set(['p', 'text']);
const RUN_TEXT = new Set(['t', 'delText']);
const FIELD_CODES = new Set(['instrText', 'delInstrText']);
const CHARACTERS = new Map(Object.entries({ tab: '\t', ptab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' }));
const CHANGES = new Map(Object.entries({ ins: 'inserted', moveTo: 'inserted', del: 'deleted', moveFrom: 'deleted' }));

interface Piece {
  readonly text: string;
  readonly change?: string;
  readonly isHidden: boolean;
}

interface Paragraph {
  readonly pieces: Piece[];
  code: string;
}

/**
 * A paragraph as it stands, as it stood before its tracked changes, and as it shows without its hidden runs. Read as
 * one, a corrected digit would stand next to its correction and spoil both values.
 */
function versionsOf(pieces: readonly Piece[]): string[] {
  const join = (keep: (piece: Piece) => boolean): string =>
    pieces.reduce((sum, each) => sum + (keep(each) ? each.text : ''), '');
  const versions = [
    join(({ change }) => change !== 'deleted'),
    pieces.some(({ change }) => change === 'deleted') ? join(({ change }) => change !== 'inserted') : '',
  ];
  const hidesInWord = pieces.some(({ text, isHidden }, index) => {
    const next = pieces[index + 1];
    return next && next.isHidden !== isHidden && /\S/.test(text.slice(-1)) && /^\S/.test(next.text);
  });
  for (const hidden of hidesInWord ? [false, true] : [])
    versions.push(join(({ change, isHidden }) => change !== 'deleted' && isHidden === hidden));
  return [...new Set(versions)].filter((version) => version.trim());
}

class Prose implements XmlHandler {
  readonly lines: string[] = [];
  /** A text box holds paragraphs inside a paragraph. */
  private readonly paragraphs: Paragraph[] = [];
  private readonly changes: string[] = [];
  private readonly known = new Set<string>();
  private fallbacks = 0;
  private isHidden = false;

  constructor(private readonly extraText: ExtraText) {}

  open(name: string, attributes: Attributes): void {
    this.extraText.open(name, attributes);
    const [change, character] = [CHANGES.get(name), CHARACTERS.get(name)];
    if (change) this.changes.push(change);
    else if (character) this.append(character);
    else if (PARAGRAPHS.has(name)) this.paragraphs.push({ pieces: [], code: '' });
    else if (name === 'r') this.isHidden = false;
    else if (name === 'vanish') this.isHidden = !['0', 'false', 'off'].includes(attributes.val ?? '');
    else if (name === 'Fallback') this.fallbacks += 1;
  }

  text(text: string, within: string): void {
    const paragraph = this.paragraphs.at(-1);
    if (paragraph && RUN_TEXT.has(within)) this.append(text);
    else if (paragraph && FIELD_CODES.has(within)) paragraph.code += text;
    else this.extraText.text(text, within);
  }

  close(name: string): void {
    if (CHANGES.has(name)) this.changes.pop();
    else if (PARAGRAPHS.has(name)) this.endParagraph();
    else if (name === 'Fallback') this.fallbacks -= 1;
    // A line break alone would let the numbers of neighbouring cells be read as one.
    else if (name === 'tc') this.lines.push(`${this.lines.pop() ?? ''} |`);
  }

  aside(text: string): void {
    this.extraText.add(text);
  }

  private append(text: string): void {
    this.paragraphs.at(-1)?.pieces.push({ text, change: this.changes.at(-1), isHidden: this.isHidden });
  }

  private endParagraph(): void {
    const { pieces = [], code = '' } = this.paragraphs.pop() ?? {};
    const text = versionsOf(pieces).join('\n\n');
    this.extraText.add(code);
    // A text box is saved twice, the second time for older programs.
    if (this.fallbacks > 0 && this.known.has(text)) return;
    this.known.add(text);
    this.lines.push(text);
  }
}

/** Any XML part but a sheet: its paragraphs, whatever their colour or size, and then all its other text. */
export function readProse(xml: string, extraction: Extraction, isForeign: boolean): void {
  const extraText = new ExtraText(isForeign);
  const prose = new Prose(extraText);
  walkXml(xml, prose);
  extraction.add(prose.lines.join('\n'));
  extraction.add(extraText.toString());
}
