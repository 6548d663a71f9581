type Style = ReadonlyMap<string, string>;

const NO_COLOUR =
  /^(?:transparent|#[\da-f]{3}0|#[\da-f]{6}00|(?:rgb|hsl)a?\((?:[^,]*,[^,]*,[^,]*,|[^/]*\/)0?\.?0+%?\))$/;
const WHITE = /^(?:white|#f{3}|#(?:f[a-f]){3}|rgba?\(25\d,?25\d,?25\d(?:,1)?\))$/;
/** Longer values are not colours or lengths. */
const LONGEST_VALUE = 80;

const has = (style: Style, property: string, value: RegExp): boolean => value.test(style.get(property) ?? '');
const amountOf = (style: Style, property: string): number => parseFloat(style.get(property) ?? '');

/** A test for each way of hiding text, named after its typical declaration. */
const TECHNIQUES: Readonly<Record<string, (style: Style) => boolean>> = {
  'display:none': (style) => style.get('display') === 'none',
  'visibility:hidden': (style) =>
    has(style, 'visibility', /^(?:hidden|collapse)$/) || style.get('content-visibility') === 'hidden',
  'opacity:0': (style) => amountOf(style, 'opacity') <= 0.05 || has(style, 'filter', /opacity\(0%?\)/),
  'font-size:0': (style) =>
    ['font-size', 'font'].some((size) => amountOf(style, size) <= (has(style, size, /^[\d.]+p[xt]/) ? 2 : 0.1)),
  'color:transparent': (style) => has(style, 'color', NO_COLOUR),
  'color:background': (style) => {
    const background = style.get('background-color') ?? style.get('background');
    return (
      (background !== undefined && background === style.get('color')) ||
      (has(style, 'color', WHITE) && WHITE.test(background ?? 'white'))
    );
  },
  'left:-9999px': (style) =>
    ['left', 'right', 'top', 'bottom', 'text-indent', 'margin-left', 'margin-top'].some(
      (side) => amountOf(style, side) <= (has(style, side, /(?:em|v[wh]|%)$/) ? -100 : -500),
    ) || has(style, 'transform', /translate[xy]?\(-\d{4}/),
  'height:0': (style) =>
    ['height', 'max-height', 'width', 'max-width'].some(
      (size) => amountOf(style, size) <= (has(style, size, /px$/) ? 1 : 0),
    ),
  'clip:rect(0,0,0,0)': (style) =>
    has(style, 'clip', /^rect\((?:[01](?:px)?,?){4}\)$/) ||
    has(style, 'clip-path', /^(?:inset\((?:50|100)%|circle\(0(?:px|%)?\))/),
  'transform:scale(0)': (style) => has(style, 'transform', /scale[xy]?\(0[,)]/),
};

/** The technique by which some CSS declarations hide their element, if they do. */
export function hidingTechnique(declarations: string): string | undefined {
  const style = new Map<string, string>();
  for (const declaration of plain(declarations)
    .replace(/\s|!\s*important/g, '')
    .split(';')) {
    const [property = '', value] = declaration.split(':', 2);
    // A later declaration that a browser would reject must not undo one that hides.
    if (value && !style.has(property)) style.set(property, value.slice(0, LONGEST_VALUE));
    else if (value && /^(?:none|hidden|transparent|0[a-z%]*)$/.test(value)) style.set(property, value);
  }
  if (style.size === 0) return undefined;
  return Object.keys(TECHNIQUES).find((name) => TECHNIQUES[name]?.(style));
}

/**
 * Maps each `.class`, `#id` and tag name that a style sheet hides to the technique. Only a selector's last part is
 * read.
 */
export function hidingSelectors(sheet: string): Map<string, string> {
  const hiding = new Map<string, string>();
  for (const block of plain(sheet).split('}')) {
    const [declarations = '', selectors = ''] = block.split('{').reverse();
    const technique = hidingTechnique(declarations);
    if (!technique) continue;
    for (const selector of selectors.split(',')) {
      const compound =
        selector
          .trim()
          .split(/[\s>+~;]/)
          .at(-1) ?? '';
      const last = compound.slice(Math.max(0, compound.lastIndexOf('.'), compound.lastIndexOf('#')));
      if (/^[.#]?[\w-]+$/.test(last)) hiding.set(last, technique);
    }
  }
  return hiding;
}

/** Normalizes CSS: lower case, no comments, and escaped ASCII characters written out. */
function plain(css: string): string {
  return css
    .replace(/\/\*[^]*?(?:\*\/|$)/g, '')
    .replace(/\\(?:0{0,4}([2-7][\da-f]) ?)?/gi, (_, code?: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : '',
    )
    .toLowerCase();
}
