import { dirname, join } from 'node:path';
import { RequestError } from '@sallyport/contracts/proto';
import { createWorker, OEM, PSM, type Worker } from 'tesseract.js';
import { type Box, cropped, grown } from './geometry';
import type { Picture } from './picture';

const LAYOUTS = { page: PSM.AUTO, scattered: PSM.SPARSE_TEXT, line: PSM.SINGLE_LINE };
/** Tesseract misses letters that touch the edge. */
const MARGIN = 12;

export interface Line {
  readonly text: string;
  readonly box: Box;
  /** Out of 100: the mean over its words, and that of its worst word with a digit. */
  readonly confidence: number;
  readonly digitConfidence: number;
  readonly endsParagraph: boolean;
}

let engine: Promise<Worker> | undefined;

/** The language data is installed with the product, and is neither fetched nor cached. */
function start(): Promise<Worker> {
  const langPath = join(dirname(require.resolve('@tesseract.js-data/eng')), '4.0.0_best_int');
  return new Promise((resolve, reject) => {
    createWorker('eng', OEM.LSTM_ONLY, { langPath, cacheMethod: 'none', errorHandler: reject }).then(resolve, reject);
  });
}

/** One pass of Tesseract over black ink on white. */
export async function linesIn(ink: Picture, layout: keyof typeof LAYOUTS): Promise<Line[]> {
  if (ink.grey.every((shade) => shade === 255)) return [];
  const { width, height, grey } = cropped(ink, grown({ x0: 0, y0: 0, x1: ink.width, y1: ink.height }, MARGIN));
  const portableGreymap = Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), grey]);
  try {
    const worker = await (engine ??= start());
    await worker.setParameters({
      tessedit_pageseg_mode: LAYOUTS[layout],
      user_defined_dpi: '300',
      tessedit_do_invert: '0',
    });
    const { blocks } = (await worker.recognize(portableGreymap, {}, { text: false, blocks: true })).data;
    return (blocks ?? [])
      .flatMap(({ paragraphs }) => paragraphs)
      .flatMap(({ lines }) =>
        lines.map(({ text, bbox, confidence, words }, index) => ({
          text: text.trim(),
          box: { x0: bbox.x0 - MARGIN, y0: bbox.y0 - MARGIN, x1: bbox.x1 - MARGIN, y1: bbox.y1 - MARGIN },
          confidence,
          digitConfidence: Math.min(...words.map((word) => (/\d/.test(word.text) ? word.confidence : 100))),
          endsParagraph: index === lines.length - 1,
        })),
      );
  } catch {
    throw new RequestError('unavailable', 'OCR failed');
  }
}
