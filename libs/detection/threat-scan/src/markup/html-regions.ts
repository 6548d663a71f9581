import { unescapeText } from '@sallyport/detection/text';

import type { Region } from '../region';
import { hidingSelectors, hidingTechnique } from './css';
import type { HtmlElement, HtmlTree } from './html-tree';

const NEVER_SHOWN = ['template', 'noscript'];
/** Hiding classes from popular style sheets, which a page links to instead of including. */
const HIDING_CLASSES = ['.hidden', '.d-none', '.invisible', '.sr-only', '.visually-hidden'];
const DESCRIBING_ATTRIBUTES = ['content', 'alt', 'title', 'aria-label', 'aria-description', 'placeholder', 'value'];
const DESCRIBING_ELEMENTS = ['title', 'desc', 'metadata'];

/** The texts that a browser does not show. */
export function hiddenRegions(html: string, { elements, texts }: HtmlTree): Region[] {
  const sheets = texts.filter(({ parent }) => parent?.name === 'style').map(({ start, end }) => html.slice(start, end));
  const selectors = hidingSelectors(sheets.join('}'));

  const ownHiding = (element: HtmlElement): string | undefined => {
    const valueOf = (name: string): string | undefined => attributeOf(html, element, name);
    const colour = element.name === 'font' ? valueOf('color') : undefined;
    const style = valueOf('style') ?? (colour && `color:${colour}`);
    const classes =
      valueOf('class')
        ?.split(/\s+/)
        .map((name) => `.${name}`) ?? [];
    const matching = [element.name, `#${valueOf('id') ?? ''}`, ...classes].find((name) => selectors.has(name));
    const technique = (style && hidingTechnique(style)) || (matching && selectors.get(matching));
    if (technique) return `style='${technique}'`;
    if (valueOf('hidden') !== undefined) return "attribute='hidden'";
    if (NEVER_SHOWN.includes(element.name)) return `element='${element.name}'`;
    const known = HIDING_CLASSES.find((name) => classes.includes(name));
    return known && `class='${known.slice(1)}'`;
  };

  const hiding = new Map<HtmlElement | undefined, string>();
  for (const element of elements) {
    const location = hiding.get(element.parent) ?? ownHiding(element);
    if (location) hiding.set(element, location);
  }
  return texts.flatMap(({ start, end, parent }) => {
    const location = hiding.get(parent);
    return location ? { start, end, location } : [];
  });
}

/** The attributes and elements that describe a page or one of its elements. */
export function metadataRegions(html: string, { elements, texts }: HtmlTree): Region[] {
  const regions: Region[] = [];
  for (const { attributes } of elements) {
    for (const { name, start, end } of attributes) {
      if (DESCRIBING_ATTRIBUTES.includes(name)) regions.push({ start, end, location: `attribute='${name}'` });
      else if (name.startsWith('data-')) regions.push({ start, end, location: "attribute='data-*'" });
    }
  }
  const describes = (element: HtmlElement): boolean =>
    element.name === 'script'
      ? attributeOf(html, element, 'type') === 'application/ld+json'
      : DESCRIBING_ELEMENTS.includes(element.name);
  const describing = new Set(elements.filter(describes));
  for (const { start, end, parent } of texts) {
    if (parent && describing.has(parent)) regions.push({ start, end, location: `element='${parent.name}'` });
  }
  return regions;
}

function attributeOf(html: string, { attributes }: HtmlElement, name: string): string | undefined {
  const attribute = attributes.find((each) => each.name === name);
  if (!attribute) return undefined;
  const value = html.slice(attribute.start, attribute.end);
  return (value.includes('&') ? unescapeText(value).mapped.text : value).toLowerCase();
}
