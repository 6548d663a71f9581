import type { Extraction } from '../extraction';
import { ExtraText } from './extra-text';
import { NumberFormats } from './numbers';
import { walkXml } from './xml';

const PAGE_MARGINS = /^(odd|even|first)(Header|Footer)$/;
/** In a header or footer: `&&` is an ampersand, and the rest set the section, font, size or colour, or insert a field. */
const MARGIN_CODE = /&(&|"[^"]*"|K[\da-f]{2}[\da-f+-][\da-f]{3}|\d{1,2}|[a-z])/gi;

function marginText(text: string): string {
  return text.replace(MARGIN_CODE, (_, code: string) => (code === '&' ? '&' : /^[LCR]$/.test(code) ? '\n\n' : ''));
}

/** The sheets of a workbook, hidden or not. Their strings and styles must be learnt first. */
export class Workbook {
  readonly formats = new NumberFormats();
  private readonly strings: string[] = [];
  private readonly used = new Set<number>();
  private readonly extraText = new ExtraText();

  constructor(private readonly extraction: Extraction) {}

  learnStrings(xml: string): void {
    let [text, isPhonetic] = ['', false];
    walkXml(xml, {
      open: (name) => void (isPhonetic ||= name === 'rPh'),
      text: (piece, within) => (within === 't' && !isPhonetic ? void (text += piece) : this.extraText.add(piece)),
      close: (name) => {
        isPhonetic &&= name !== 'rPh';
        if (name !== 'si') return;
        this.strings.push(text);
        text = '';
      },
      aside: (aside) => this.extraText.add(aside),
    });
  }

  /** A line for each row. Each cell ends with a bar, so that neighbouring numbers are never read as one. */
  readSheet(xml: string): void {
    let text = '';
    let cell: { type?: string; style: number; value: string } | undefined;
    walkXml(xml, {
      open: (name, attributes) => {
        if (name === 'c') cell = { type: attributes.t, style: Number(attributes.s ?? 0), value: '' };
        else if (name !== 'v') this.extraText.open(name, attributes);
      },
      text: (piece, within) => {
        if (cell && (within === 'v' || within === 't')) cell.value += piece;
        else if (PAGE_MARGINS.test(within)) this.extraText.add(marginText(piece));
        // Most formulas only name cells, and the cell holds the result.
        else if (within !== 'f' || /"|\d{7}/.test(piece)) this.extraText.text(piece, within);
      },
      close: (name) => {
        if (name === 'row' && text) text += '\n';
        if (name !== 'c' || !cell) return;
        if (cell.value) text += `${this.shown(cell.value, cell.type, cell.style)} | `;
        cell = undefined;
        this.extraction.requireRoom(text.length);
      },
      aside: (aside) => this.extraText.add(aside),
    });
    this.extraction.add(text);
  }

  /** Strings that no cell uses any longer are still in the file. */
  finish(): void {
    this.strings.forEach((text, index) => this.used.has(index) || this.extraText.add(text));
    this.extraction.add(this.extraText.toString());
  }

  private shown(value: string, type = 'n', style: number): string {
    if (type === 'n') return this.formats.show(value, style);
    if (type !== 's') return value;
    this.used.add(Number(value));
    return this.strings[Number(value)] ?? value;
  }
}
