import { withoutVersion } from '../metadata';
import type { Attributes } from './xml';

/** The attributes that hold what someone wrote, on any element. */
const WRITTEN = new Set(
  `alt author caption command connection descr description display displayName displayText error errorTitle href instr
   prompt promptTitle string title tooltip url userId userName`.split(/\s+/),
);
/** The attributes that hold written text only on the listed elements: names, variables, the choices of form controls, and cached values. */
const WRITTEN_ON = new Map(
  Object.entries({
    name: 'sheet definedName property docVar bookmarkStart cacheField tableColumn docPr cNvPr',
    val: 'docVar alias tag default listEntry helpText statusText connectString query filter customFilter sheetName',
    value: 'listItem ocxPr',
    v: 's n',
  }).map(([attribute, elements]) => [attribute, new Set(elements.split(' '))]),
);
/** Elements whose numbers are positions, sizes and counts. */
const MEASURES = new Set(
  `posOffset pctWidth pctHeight pctPosHOffset pctPosVOffset col colOff row rowOff x y Anchor Row Column i4 revision
   TotalTime Pages Words Characters CharactersWithSpaces Lines Paragraphs DocSecurity AppVersion`.split(/\s+/),
);

/** The text of a part that lies outside its paragraphs and cells: properties, links, field codes, alternative text. */
export class ExtraText {
  private readonly values = new Set<string>();

  /** `readsAll` is for XML of no known vocabulary, where any attribute may be data. */
  constructor(private readonly readsAll = false) {}

  open(element: string, attributes: Attributes): void {
    for (const [name, value = ''] of Object.entries(attributes)) {
      const isLink = name === 'Target' && attributes.TargetMode === 'External';
      if (this.readsAll || isLink || WRITTEN.has(name) || WRITTEN_ON.get(name)?.has(element)) this.add(value);
    }
  }

  text(text: string, within: string): void {
    if (within === 'Application') this.add(withoutVersion(text));
    else if (!MEASURES.has(within) || !/^[\d\s,.-]*$/.test(text)) this.add(text);
  }

  add(text: string): void {
    if (text.trim()) this.values.add(text.trim());
  }

  /** One value to a paragraph, so that two numbers are never read as one. */
  toString(): string {
    return [...this.values].join('\n\n');
  }
}
