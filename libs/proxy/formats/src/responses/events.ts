import { cloneJson } from '@sallyport/platform/json';
import { asObject, type JsonObject, objectsIn, textOf } from '@sallyport/platform/json';

/** The events that bring the text of a part or an item of each type, and the member that holds it. */
const DELTAS = new Map<unknown, [stem: string, member: string]>([
  ['output_text', ['output_text', 'text']],
  ['refusal', ['refusal', 'refusal']],
  ['reasoning_text', ['reasoning_text', 'text']],
  ['summary_text', ['reasoning_summary_text', 'text']],
  ['function_call', ['function_call_arguments', 'arguments']],
  ['mcp_call', ['mcp_call_arguments', 'arguments']],
  ['custom_tool_call', ['custom_tool_call_input', 'input']],
  ['code_interpreter_call', ['code_interpreter_call_code', 'code']],
]);

export function isLast({ type }: JsonObject): boolean {
  return type === 'response.completed' || type === 'response.incomplete';
}

/** An event that adds a part or an item, with any text that it starts with moved to a delta, since others may go on from it. */
export function withoutOpening(event: JsonObject): JsonObject[] {
  const key = event.part ? 'part' : 'item';
  const added = asObject(event[key]);
  const [stem, member = ''] = (String(event.type).endsWith('.added') && DELTAS.get(added.type)) || [];
  const delta = textOf(added[member]);
  if (!delta) return [event];
  const { item_id = added.id, output_index, content_index, summary_index, sequence_number } = event;
  const place = { item_id, output_index, content_index, summary_index, sequence_number };
  return [
    { ...event, [key]: { ...added, [member]: '' } },
    { type: `response.${stem}.delta`, ...place, delta },
  ];
}

/** What one delta adds to one text. */
export interface Piece {
  /** Its event, with no text. */
  readonly frame: JsonObject;
  /** Where it stands, in a delta that is an object. */
  readonly member?: string;
  readonly text: string;
}

/** The texts that an event goes on with, and an event for whatever else it says. A delta may hold several, as stdout and stderr. */
export function piecesOf(event: JsonObject): { pieces: Piece[]; rest?: JsonObject } {
  const { delta, ...head } = event;
  const whole = textOf(delta);
  if (whole) return { pieces: [{ frame: head, text: whole }] };
  const { type, ...members } = asObject(delta);
  const pieces: Piece[] = [];
  const others: [string, unknown][] = [];
  for (const [member, value] of Object.entries(members)) {
    // A name that is more than a word has to be inspected itself.
    const text = /^[a-z][a-z_]{0,40}$/i.test(member) ? textOf(value) : undefined;
    if (text) pieces.push({ frame: { ...head, delta: { type } }, member, text });
    else if (text === undefined) others.push([member, value]);
  }
  if (pieces.length === 0) return { pieces, rest: event };
  return { pieces, rest: others.length > 0 ? { ...head, delta: { type, ...Object.fromEntries(others) } } : undefined };
}

function eventsOfItem(item: JsonObject, output_index: number): JsonObject[] {
  const parts = item.type === 'message' ? objectsIn(item.content) : undefined;
  const events = [
    { type: 'response.output_item.added', output_index, item: parts ? { ...item, content: [] } : item },
    ...(parts ?? []).flatMap((part, content_index) =>
      ['added', 'done'].map((step) => ({
        type: `response.content_part.${step}`,
        ...{ item_id: item.id, output_index, content_index, part },
      })),
    ),
    { type: 'response.output_item.done', output_index, item },
  ];
  return events.flatMap(withoutOpening);
}

export function eventsOf(response: JsonObject): JsonObject[] {
  const events = [
    { type: 'response.created', response: { ...response, status: 'in_progress', output: [], usage: null } },
    ...objectsIn(response.output).flatMap(eventsOfItem),
    { type: response.status === 'incomplete' ? 'response.incomplete' : 'response.completed', response },
  ];
  return events.map((event, sequence_number) => ({ ...cloneJson(event), sequence_number }));
}
