import { withoutVersion } from '../metadata';
import { walkXml } from '../office/xml';

/** The keys under which PDF.js gives what someone wrote in an annotation, a field, a bookmark or a tag. */
const WRITTEN = new Set(
  `str fieldValue defaultFieldValue value defaultValue alternativeText displayValue exportValue textContent unsafeUrl
   title alt filename description actions`.split(/\s+/),
);
const PROGRAMS = ['Creator', 'Producer', 'CreatorTool', 'softwareAgent'];
/** The metadata keys that PDF.js adds itself, which hold no text from the file. */
const NOT_WRITTEN = ['PDFFormatVersion', 'EncryptFilterName', 'CreationDate', 'ModDate'];

interface AttachedFile {
  readonly filename: string;
  readonly content: Uint8Array;
}

function isFile(value: object): value is AttachedFile {
  return 'filename' in value && 'content' in value && value.content instanceof Uint8Array;
}

/** The text of a PDF that is not on its pages. */
export class Notes {
  readonly files: AttachedFile[] = [];
  private readonly values = new Set<string>();
  /** The names of the fields that hold a value. */
  private readonly labels = new Map<string, Set<string>>();

  /** The written parts of PDF.js's objects, and the files that they hold. */
  addMarked(value: unknown): void {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return;
    if (isFile(value)) this.files.push(value);
    const { fieldName, fieldValue } = value as Record<string, unknown>;
    // A field's name is often the only sign of what its number is.
    if (typeof fieldName === 'string' && typeof fieldValue === 'string' && fieldValue)
      this.label(fieldName, fieldValue);
    for (const [key, inner] of Object.entries(value)) {
      if (WRITTEN.has(key)) this.addAll(inner);
      this.addMarked(inner);
    }
  }

  addAll(value: unknown): void {
    if (typeof value === 'string') this.values.add(value.trim());
    else if (typeof value === 'object' && value && !ArrayBuffer.isView(value))
      for (const inner of Object.values(value)) this.addAll(inner);
  }

  /** The information dictionary, and the XMP packet that may repeat or add to it. */
  addProperties(info: [string, unknown][], xmp: unknown): void {
    const add = (name: string, value: unknown): void => {
      if (NOT_WRITTEN.includes(name)) return;
      this.addAll(PROGRAMS.includes(name) && typeof value === 'string' ? withoutVersion(value) : value);
    };
    for (const [name, value] of info) add(name, value);
    if (typeof xmp !== 'string') return;
    try {
      walkXml(xmp.trim(), {
        open: (_, attributes) => Object.entries(attributes).forEach(([name, value]) => add(name, value)),
        text: (text, within) => add(within, text),
      });
    } catch {
      this.addAll(xmp);
    }
  }

  /** Whether a line that a page draws only repeats the value of a field or an annotation. */
  has(text: string): boolean {
    return this.values.has(text.trim());
  }

  toString(): string {
    const texts = [...this.values].flatMap((value) =>
      [...(this.labels.get(value) ?? [''])].map((label) => label + value),
    );
    return texts.filter(Boolean).join('\n\n');
  }

  private label(name: string, value: string): void {
    this.labels.set(value.trim(), (this.labels.get(value.trim()) ?? new Set<string>()).add(`${name}: `));
  }
}
