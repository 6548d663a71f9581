import type { Span } from '@sallyport/detection/text';
import { Tokenizer } from 'htmlparser2';

export interface Attribute extends Span {
  readonly name: string;
}

export interface HtmlElement {
  readonly name: string;
  readonly parent: HtmlElement | undefined;
  /** An attribute's span is the span of its value. */
  readonly attributes: Attribute[];
}

export interface HtmlText extends Span {
  readonly parent: HtmlElement | undefined;
  /** Whether a tag that breaks the line stands between this text and the one before. */
  readonly opensLine: boolean;
}

/** Each list is in the order of the source. */
export interface HtmlTree {
  readonly elements: HtmlElement[];
  readonly texts: HtmlText[];
  readonly comments: Span[];
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const VOID = names('area base br col embed hr img input link meta param source track wbr');
const ENDED_BY_SIBLING = names('p li dt dd td th tr option');
const BREAKS_LINE = names(
  'article aside blockquote body br dd div dt footer form h1 h2 h3 h4 h5 h6 header hr li main nav option p pre script section style table td th title tr',
);

const ignore = (): void => undefined;

/**
 * Builds the tree from htmlparser2's tokens. Its own tree builder, like parse5's, walks the open elements for each tag,
 * which is quadratic in the depth. Here, a count of open elements by name says whether an end tag closes anything.
 */
export function parseHtml(html: string): HtmlTree {
  const tree: HtmlTree = { elements: [], texts: [], comments: [] };
  const openCounts = new Map<string, number>();
  let current: HtmlElement | undefined;
  let attribute: Attribute | undefined;
  let opensLine = false;

  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const count = (name: string, change: number): void => void openCounts.set(name, (openCounts.get(name) ?? 0) + change);
  const close = (name: string): void => {
    if (!openCounts.get(name)) return;
    for (let closed: string | undefined; current && closed !== name; current = current.parent) {
      closed = current.name;
      count(closed, -1);
    }
  };
  const endStartTag = (): void => {
    if (current && VOID.has(current.name)) close(current.name);
  };
  const addComment = (start: number, end: number): void => void tree.comments.push({ start, end });

  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname(start, end) {
        const name = nameAt(start, end);
        if (current?.name === name && ENDED_BY_SIBLING.has(name)) close(name);
        current = { name, parent: current, attributes: [] };
        tree.elements.push(current);
        count(name, 1);
        opensLine ||= BREAKS_LINE.has(name);
      },
      onattribname(start, end) {
        attribute = { name: nameAt(start, end), start: end, end };
        current?.attributes.push(attribute);
      },
      onattribdata(start, end) {
        if (attribute) Object.assign(attribute, { start, end });
      },
      onopentagend: endStartTag,
      // As in a browser, the slash of `<div/>` closes nothing.
      onselfclosingtag: endStartTag,
      onclosetag(start, end) {
        const name = nameAt(start, end);
        close(name);
        opensLine ||= BREAKS_LINE.has(name);
      },
      ontext(start, end) {
        // The tokenizer reports a start of -1 for a tag that the end of the text cuts short.
        if (start < 0) return;
        tree.texts.push({ start, end, parent: current, opensLine });
        opensLine = false;
      },
      oncomment: addComment,
      // A browser takes these three for comments too.
      oncdata: addComment,
      ondeclaration: addComment,
      onprocessinginstruction: addComment,
      onattribend: ignore,
      onattribentity: ignore,
      ontextentity: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return tree;
}
