import type { Region } from '../region';

// Each repeat stops at the next bracket of its kind, so a character is read a bounded number of times.
const INLINE = String.raw`(?:!?\[[^[\]]*)?\]\([^()]*(?:\([^()]*\)[^()]*){0,4}\)`;
const BY_REFERENCE = String.raw`\[[^[\]]*\]\[[^[\]\n]*\]`;
const DEFINITION = String.raw`^ {0,3}\[[^[\]\n]+\]:.*`;
const LINK = new RegExp(`${DEFINITION}|${INLINE}|${BY_REFERENCE}`, 'gm');

/** Links, images and link definitions, each with its label, destination and title. */
export function linkRegions(markdown: string): Region[] {
  return Array.from(markdown.matchAll(LINK), ({ 0: link, index }) => ({
    start: index,
    end: index + link.length,
    location: 'markdown_link',
  }));
}
