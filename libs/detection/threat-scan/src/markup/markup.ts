import { applyEdits, type Edit, MappedText, type Span, unescapeText } from '@sallyport/detection/text';

import type { Region } from '../region';
import { hiddenRegions, metadataRegions } from './html-regions';
import { type HtmlTree, parseHtml } from './html-tree';
import { linkRegions } from './markdown-links';

export interface Markup {
  /** The regions of each kind, as offsets into the content. */
  readonly regions: Readonly<Record<'hidden' | 'comment' | 'metadata' | 'link', readonly Region[]>>;
  /** The text as rendered, which rejoins words that markup had split. Undefined if rendering changes nothing. */
  readonly rendered: string | undefined;
  /** Maps a span of the rendered text back to the content. */
  readonly toContent: (span: Span) => Span;
}

/** Reads any content as HTML and as Markdown, since a tool's result or a retrieved chunk may hold either. */
export function readMarkup(content: string): Markup {
  const page = withoutJsonEscapes(content);
  const tree = parseHtml(page.text);
  const inContent = (regions: readonly Region[]): Region[] =>
    regions.map((region) => ({ ...region, ...page.toOriginal(region) }));

  const stripped = applyEdits(page.text, tagRemovals(page.text, tree));
  const rendered = withSpacesInLinks(stripped.text);
  return {
    regions: {
      hidden: inContent(hiddenRegions(page.text, tree)),
      comment: inContent(tree.comments.map((span) => ({ ...span, location: 'html_comment' }))),
      metadata: inContent(metadataRegions(page.text, tree)),
      link: inContent(linkRegions(page.text)),
    },
    rendered: rendered === page.text ? undefined : rendered,
    toContent: (span) => page.toOriginal(stripped.toOriginal(span)),
  };
}

/** Unescapes HTML that is inside a JSON string, where its quotes and often its angle brackets are escaped. */
function withoutJsonEscapes(content: string): MappedText {
  if (!/=\\"|\\u003c/i.test(content)) return new MappedText(content);
  return applyEdits(
    content,
    unescapeText(content).runs.filter(({ encoding }) => encoding === 'json'),
  );
}

function tagRemovals(html: string, { texts }: HtmlTree): Edit[] {
  const edits: Edit[] = [];
  let read = 0;
  for (const { start, end, opensLine } of texts) {
    if (start > read) edits.push({ start: read, end: start, replacement: opensLine ? '\n' : '' });
    read = end;
  }
  if (read < html.length) edits.push({ start: read, end: html.length, replacement: '' });
  return edits;
}

/** Turns the plus signs in link destinations into the spaces that they stand for in a query string. */
function withSpacesInLinks(text: string): string {
  return text.replace(/\]\([^()\s]*/g, (destination) => destination.replaceAll('+', ' '));
}
