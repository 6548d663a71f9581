import { format, getFormatFromId, isDateFormat } from 'numfmt';
import { walkXml } from './xml';

/** The days from the start of the 1900 calendar to that of the 1904 one. */
const DAYS_TO_1904 = 1462;
const GENERAL = 'General';
/** A number with fewer digits identifies nobody. Every date is stored as such a short number. */
const LONG_INTEGER = /^\d{7,}$/;

/** A workbook's number formats, by the style that a cell names. */
export class NumberFormats {
  is1904 = false;
  private readonly patterns: string[] = [];

  learn(stylesXml: string): void {
    const custom = new Map<string | undefined, string | undefined>();
    let inCellStyles = false;
    walkXml(stylesXml, {
      open: (name, { numFmtId, formatCode }) => {
        if (name === 'numFmt' && !custom.has(numFmtId)) custom.set(numFmtId, formatCode);
        else if (name === 'cellXfs') inCellStyles = true;
        else if (name === 'xf' && inCellStyles)
          this.patterns.push(custom.get(numFmtId) ?? (getFormatFromId(Number(numFmtId ?? 0)) || GENERAL));
      },
      close: (name) => void (inCellStyles &&= name !== 'cellXfs'),
    });
  }

  /** A number as its cell shows it, and also as it is stored if the format hides or rounds a long one. */
  show(stored: string, style: number): string {
    const value = Number(stored);
    if (!stored.trim() || !Number.isFinite(value)) return stored;
    const pattern = this.patterns[style] ?? GENERAL;
    // A program may have written more digits than a double holds.
    const whole = /^-?\d+$/.test(stored) ? stored : Number.isInteger(value) ? String(value) : undefined;
    if (pattern === GENERAL && whole) return whole;
    const shown = this.formatted(pattern, value) ?? stored;
    const digits = whole?.replace('-', '') ?? '';
    return LONG_INTEGER.test(digits) && !shown.replace(/\D/g, '').includes(digits) ? `${shown} | ${digits}` : shown;
  }

  private formatted(pattern: string, value: number): string | undefined {
    try {
      const isShifted = this.is1904 && isDateFormat(pattern);
      return format(pattern, isShifted ? value + DAYS_TO_1904 : value, { nbsp: false, throws: true }).trim();
    } catch {
      return undefined;
    }
  }
}
