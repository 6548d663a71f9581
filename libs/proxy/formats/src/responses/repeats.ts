import type { Source } from '@sallyport/contracts/proto';
import type { JsonObject } from '@sallyport/platform/json';
import { applyFieldEdits } from '../apply-edits';
import type { FieldEdit, TextField, Texts } from '../fields';
import type { Steps, TextChannel } from '../stream-steps';

/** Several events of a stream repeat a text. A repeat goes out as the text first did, and only new text is inspected. */
export class Repeats {
  /** What went out, by the kind of text and then by the text as the provider wrote it. */
  private readonly sent = new Map<string, Map<string, string>>();

  /** The open `channels` may be holding text back, and an event that repeats one of them must hold back the same. */
  *edit(event: JsonObject, { fields, uninspected }: Texts, channels: readonly TextChannel[]): Steps {
    const fresh: TextField[] = [];
    const repeated: FieldEdit[] = [];
    for (const field of fields) {
      const known = this.sentOf(field);
      const channel = channels.find((each) => each.text === field.text && this.sentOf(each) === known);
      const text = channel?.sent ?? known.get(field.text);
      if (text === undefined) fresh.push(field);
      else if (text !== field.text) repeated.push({ field, text });
    }
    const edits =
      fresh.length + uninspected.length > 0
        ? yield { kind: 'inspect', texts: { fields: fresh, files: [], uninspected } }
        : [];
    for (const { field, text } of [...fresh.map((field) => ({ field, text: field.text })), ...edits])
      if (!field.signedBlock) this.sentOf(field).set(field.text, text);
    applyFieldEdits(event, [...repeated, ...edits]);
  }

  /** Remembers a channel that has ended, and whose text has all been taken. */
  note(channel: TextChannel): void {
    this.sentOf(channel).set(channel.text, channel.sent);
  }

  private sentOf({ source, isJson = false }: { source: Source; isJson?: boolean }): Map<string, string> {
    const kind = `${source} ${isJson}`;
    const known = this.sent.get(kind) ?? new Map<string, string>();
    this.sent.set(kind, known);
    return known;
  }
}
