import type { Source } from '@sallyport/contracts/proto';
import type { TextChannel, TextField, TextGuard, Texts } from '@sallyport/proxy/stream-redaction';

/** Gives a text that comes again the form in which it went out before. Only new text is inspected. */
export class Repeats {
  /** By the kind of text, and then by the text as the provider wrote it. */
  private readonly known = new Map<string, Map<string, string>>();

  constructor(private readonly guard: TextGuard) {}

  /** `channels` may have text held back, and a repeat of them must hold back the same. */
  async edit(texts: Texts, channels: readonly TextChannel[]): Promise<void> {
    const fresh = texts.fields.flatMap((field): TextField | [] => {
      const known = this.of(field);
      const sent =
        channels.find((channel) => channel.text === field.text && this.of(channel) === known)?.sent ??
        known.get(field.text);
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

  /** For a channel that has ended, and been taken. */
  note(channel: TextChannel): void {
    this.of(channel).set(channel.text, channel.sent);
  }

  private of({ source, isJson = false }: { source: Source; isJson?: boolean }): Map<string, string> {
    const kind = `${source} ${isJson}`;
    const known = this.known.get(kind) ?? new Map<string, string>();
    this.known.set(kind, known);
    return known;
  }
}
