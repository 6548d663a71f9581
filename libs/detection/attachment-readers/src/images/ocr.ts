import { type Extraction, UNREAD } from '../extraction';
import { cropped, grown, shrunk, upsideDown } from './geometry';
import { inkOf } from './ink';
import type { Picture } from './picture';
import { type Line, linesIn } from './tesseract';

/** OCR confidences, out of 100. Upside-down digits can score as legible, but not as upright. */
const LEGIBLE = 65;
const UPRIGHT = 82;
const CERTAIN = 88;
/** A line with fewer letters than this is taken for noise in a photograph. */
const LINE_LETTERS = 8;
const ILLEGIBLE_LETTERS = 60;
/** Line heights in pixels. Tesseract reads a digit twice if its line is much too tall. */
const BEST_LINE_HEIGHT = 22;
const MAX_LINE_HEIGHT = 60;
/** The longer side of a picture in which a sign or a label is looked for. */
const OVERVIEW_SIDE = 1200;

function lettersOf({ text }: Line): number {
  return text.replace(/[^\p{L}\d]/gu, '').length;
}

function digitsOf({ text }: Line): string {
  return text.replace(/\D/g, '');
}

function hasNumber(line: Line): boolean {
  return digitsOf(line).length >= LINE_LETTERS;
}

function isWriting(line: Line): boolean {
  return lettersOf(line) >= LINE_LETTERS || line.confidence >= CERTAIN;
}

/** The letters in lines that are long enough to be writing, the confidence in them, and whether they are most of it. */
function tally(lines: readonly Line[]): { letters: number; confidence: number; isPrint: boolean } {
  let [all, letters, weighted] = [0, 0, 0];
  for (const line of lines) {
    const count = lettersOf(line);
    all += count;
    if (count < LINE_LETTERS) continue;
    letters += count;
    weighted += count * line.confidence;
  }
  return { letters, confidence: weighted / Math.max(1, letters), isPrint: 2 * letters > all };
}

/** The writing in a picture, whichever way up it is and however large. */
export async function recognise(picture: Picture, extraction: Extraction): Promise<string> {
  const ink = inkOf(picture);
  const lines = await linesIn(ink, 'page');
  const { letters, confidence, isPrint } = tally(lines);

  // Tesseract reads lines that run down the page by itself, so this also serves for those that run up it.
  if (isPrint && confidence < UPRIGHT && extraction.hasTimeForPictures()) {
    const turned = upsideDown(ink);
    const turnedLines = await linesIn(turned, 'page');
    if (tally(turnedLines).confidence > Math.max(confidence, LEGIBLE)) {
      // The scores can mislead about a number, so the text of both orientations is kept.
      const upright = lines.filter((line) => line.confidence >= LEGIBLE || hasNumber(line));
      return `${await textOf(turnedLines, turned)}\n\n${await textOf(upright, ink)}`;
    }
  }
  if (confidence >= LEGIBLE) return textOf(lines, ink);
  if (isPrint && letters >= ILLEGIBLE_LETTERS) extraction.unread.add(UNREAD.illegible);
  const text = await textOf(lines.filter(isWriting), ink);
  const overview = inkOf(shrunk(picture, Math.max(2, picture.width / OVERVIEW_SIDE, picture.height / OVERVIEW_SIDE)));
  const signs = (await linesIn(overview, 'scattered')).filter((line) => isWriting(line) && !text.includes(line.text));
  return `${text}\n\n${await textOf(signs, overview)}`;
}

async function textOf(lines: readonly Line[], ink: Picture): Promise<string> {
  let text = '';
  for (const line of lines) text += `${await checked(line, ink)}${line.endsParagraph ? '\n\n' : '\n'}`;
  return text;
}

/** One wrong digit hides a value, so a line that is too large or has a doubtful number is read again at another size. */
async function checked(line: Line, ink: Picture): Promise<string> {
  const { text, box, digitConfidence } = line;
  const height = box.y1 - box.y0;
  const isLarge = height > MAX_LINE_HEIGHT;
  const isDoubtful = digitConfidence < CERTAIN && hasNumber(line);
  if (lettersOf(line) < LINE_LETTERS || height > box.x1 - box.x0 || !(isLarge || isDoubtful)) return text;
  const part = shrunk(cropped(ink, grown(box, Math.ceil(height / 8))), Math.max(1.25, height / BEST_LINE_HEIGHT));
  const [again] = await linesIn(part, 'line');
  if (!again || again.confidence < LEGIBLE) return text;
  if (digitsOf(again) === digitsOf(line)) return again.confidence > line.confidence ? again.text : text;
  return again.digitConfidence >= CERTAIN && isLarge ? again.text : `${text}\n\n${again.text}`;
}
