import { applyEdits, type Edit, MappedText, type Span, unescapeText } from '@sallyport/detection/text';

import type { Region } from '../region';
import { hiddenRegions, metadataRegions } from './html-regions';
import { type HtmlTree, parseHtml } from './html-tree';
import { linkRegions } from './markdown-links';

export interface Markup {
  /** In the offsets of the content. */
  readonly regions: Readonly<Record<'hidden' | 'comment' | 'metadata' | 'link', readonly Region[]>>;
  /** The text with words that markup had split put together again. Undefined if there were none. */
  readonly rendered: string | undefined;
  /** Where a span of the rendered text came from. */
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

/** Inside a JSON string, a page has its quotes escaped, and often its angle brackets. */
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

/** A query spells a space as a plus sign. */
function withSpacesInLinks(text: string): string {
  return text.replace(/\]\([^()\s]*/g, (destination) => destination.replaceAll('+', ' '));
}
