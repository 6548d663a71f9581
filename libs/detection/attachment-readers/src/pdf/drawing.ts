import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Library } from './library';

export type Matrix = [number, number, number, number, number, number];

/** An image, or the id under which PDF.js will deliver it, and where it puts the unit square on the page as shown. */
export interface Placed {
  readonly source: unknown;
  readonly matrix: Matrix;
}

/** How many numbers follow each command of a path: move, line, cubic curve, quadratic curve and close. */
const PATH_OPERANDS = [2, 2, 6, 4, 0];
/** In thousandths of the font size: a gap this wide is a space. */
const WORD_GAP = 150;

type Operators = Pick<Awaited<ReturnType<PDFPageProxy['getOperatorList']>>, 'fnArray' | 'argsArray'>;
type Glyphs = (number | { unicode?: string } | null)[];

/** What a page draws, wherever it does so: off its edge, on a hidden layer, or under something else. */
export class Drawing {
  readonly images: Placed[] = [];
  /** Filled shapes with curves, which may be letters turned into outlines. */
  readonly outlines: Float32Array[] = [];
  curves = 0;
  hasShapes = false;
  private text = '';
  private baseline?: number;

  constructor(
    private readonly library: Library,
    operators: Operators,
    viewport: Matrix,
  ) {
    this.follow(operators, viewport);
  }

  get lines(): string[] {
    return this.text.split('\n');
  }

  private follow({ fnArray, argsArray }: Operators, base: Matrix): void {
    const { OPS, Util } = this.library;
    const saved: Matrix[] = [];
    let matrix = base;
    const apply = (next: unknown): void => void (matrix = next ? (Util.transform(matrix, next) as Matrix) : matrix);
    fnArray.forEach((operator, index) => {
      const args = (argsArray[index] ?? []) as unknown[];
      switch (operator) {
        case OPS.save:
          return void saved.push(matrix);
        case OPS.paintFormXObjectBegin:
          saved.push(matrix);
          return apply(args[0]);
        case OPS.restore:
        case OPS.paintFormXObjectEnd:
          return void (matrix = saved.pop() ?? base);
        case OPS.transform:
          return apply(args);
        case OPS.beginAnnotation:
          this.text += '\n';
          matrix = base;
          return [args[2], args[3]].forEach(apply);
        case OPS.paintImageXObject:
        case OPS.paintInlineImageXObject:
        case OPS.paintImageMaskXObject:
          return void this.images.push({ source: args[0], matrix });
        case OPS.setFillColorN:
        case OPS.setStrokeColorN:
          return args[0] === 'TilingPattern' ? this.follow(args[2] as Operators, base) : undefined;
        case OPS.constructPath:
          return this.path(args[0] as number, (args[1] as (Float32Array | null)[])[0]);
        default:
          return this.write(operator, args);
      }
    });
  }

  private write(operator: number, args: unknown[]): void {
    const { OPS } = this.library;
    if (operator === OPS.showText) {
      for (const glyph of args[0] as Glyphs)
        this.text += typeof glyph === 'number' ? (glyph < -WORD_GAP ? ' ' : '') : (glyph?.unicode ?? '');
    } else if (operator === OPS.setTextMatrix) {
      const baseline = (args[0] as Float32Array)[5];
      if (baseline !== this.baseline) this.text += '\n';
      this.baseline = baseline;
    } else if (
      operator === OPS.nextLine ||
      ([OPS.moveText, OPS.setLeadingMoveText].includes(operator) && args[1] !== 0)
    )
      this.text += '\n';
  }

  private path(paint: number, commands?: Float32Array | null): void {
    const { OPS } = this.library;
    if (!commands || paint === OPS.endPath) return;
    this.hasShapes = true;
    if (paint === OPS.stroke || paint === OPS.closeStroke) return;
    const before = this.curves;
    for (let at = 0; at < commands.length; at += 1) {
      const operands = PATH_OPERANDS[commands[at] ?? 0] ?? 0;
      if (operands > 2) this.curves += 1;
      at += operands;
    }
    if (this.curves > before) this.outlines.push(commands);
  }
}
