import type { Source } from '@sallyport/contracts/proto';
import type { Lane, TextField, TextGuard, Texts } from '@sallyport/proxy/stream-redaction';

/** Gives a text that comes again the form in which it went out before. Only new text is inspected. */
export class Repeats {
  /** By the kind of text, and then by the text as the provider wrote it. */
  private readonly known = new Map<string, Map<string, string>>();

  constructor(private readonly guard: TextGuard) {}

  /** `lanes` may have text held back, and a repeat of them must hold back the same. */
  async edit(texts: Texts, lanes: readonly Lane[]): Promise<void> {
    const fresh = texts.fields.flatMap((field): TextField | [] => {
      const known = this.of(field);
      const sent =
        lanes.find((lane) => lane.text === field.text && this.of(lane) === known)?.sent ?? known.get(field.text);
      const set = (text: string): void => {
        known.set(field.text, text);
        field.set(text);
      };
      if (sent === undefined) return { ...field, set };
      field.set(sent);
      return [];
    });
    await this.guard.editWhole({ ...texts, fields: fresh });
  }

  /** For a lane that has ended, and been taken. */
  note(lane: Lane): void {
    this.of(lane).set(lane.text, lane.sent);
  }

  private of({ source, isJson = false }: { source: Source; isJson?: boolean }): Map<string, string> {
    const kind = `${source} ${isJson}`;
    const known = this.known.get(kind) ?? new Map<string, string>();
    this.known.set(kind, known);
    return known;
  }
}
