import { decodeHTML } from 'entities';
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';

const PARAGRAPH =
  /<\/?(?:p|div|h[1-6]|table|ul|ol|dl|pre|blockquote|section|article|header|footer|nav|aside|main|form|hr|title|script|style|body)\b/i;
const LINE = /<\/?(?:br|li|tr|dt|dd|option|caption)\b/i;
const CELL = /<\/?t[dh]\b/i;
const BARE_TAG = /<\/?(?:[a-z]{1,5}|h[1-6]|strong|script|section|article|header|footer|blockquote)\s?\/?>/gi;

const ignore = (): void => undefined;

/**
 * The text of a page as a reader sees it, hidden elements included, and then its comments and attributes. A value that
 * inline tags split is whole again, and nothing that a model could read in the source is left out.
 */
export function htmlText(html: string): string {
  const text: string[] = [];
  const markup: string[] = [];
  let read = 0;
  const ontext = (start: number, end: number): void => {
    const tags = html.slice(read, start);
    const said = tags.replace(BARE_TAG, '');
    if (said) markup.push(said);
    text.push(
      PARAGRAPH.test(tags) ? '\n\n' : LINE.test(tags) ? '\n' : CELL.test(tags) ? ' | ' : '',
      decodeHTML(html.slice(start, end)),
    );
    read = end;
  };
  // Only text events are handled. Everything between two of them counts as markup, however malformed.
  const callbacks = new Proxy({} as TokenizerCallbacks, { get: (_, name) => (name === 'ontext' ? ontext : ignore) });
  const tokenizer = new Tokenizer({ decodeEntities: false }, callbacks);
  tokenizer.write(html);
  tokenizer.end();
  ontext(html.length, html.length);
  return [text.join('').trim(), ...markup].join('\n\n');
}
