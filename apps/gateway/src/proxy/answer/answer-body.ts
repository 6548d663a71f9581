import type { Segment, Usage } from '@sallyport/contracts/proto';
import type { Edit } from '@sallyport/detection/text';
import { type JsonObject, stringifyExact } from '@sallyport/platform/json';
import { type AnswerOptions, applyFieldEdits, FORMATS, type Texts, type ToolCall } from '@sallyport/proxy/formats';
import { type PlaceholderEntries, PlaceholderMap, responseEdits, segmentsOf } from '@sallyport/proxy/stream-redaction';
import { type FormatPair, InvalidAnswer, parseAnswer, translatorFor } from '@sallyport/proxy/translators';
import type { JsonBytes } from '../../http/parse-body';
import { bodyTask } from '../../workers/body-task';

const utf8 = new TextDecoder();

interface ParsedAnswer {
  readonly value: JsonObject;
  readonly texts: Texts;
}

/** A provider's whole answer as it arrived, with all that is needed to parse and translate it on any thread. */
export interface AnswerBody extends JsonBytes {
  readonly formats: FormatPair;
  readonly options: AnswerOptions;
  /** Policy could change the text, so the fields that spell it out token by token are removed. */
  readonly dropsTokens: boolean;
  /** This spares a small body a second parse. A worker sets it on its own copy, and so parses for each step. */
  parsed?: ParsedAnswer;
}

export interface ExtractedAnswer {
  readonly segments: Segment[];
  /** Where each segment stands, such as `choices[0].message.content`. */
  readonly paths: string[];
  readonly uninspected: string[];
  /** The calls as the model wrote them. */
  readonly toolCalls: ToolCall[];
  readonly usage?: Usage;
}

/** Returns an answer's segments, or why it is not a valid answer. */
export const extractAnswer = bodyTask('extractAnswer', (body: AnswerBody): ExtractedAnswer | { problem: string } => {
  const format = FORMATS[body.formats.client];
  try {
    const { value, texts } = parse(body);
    return {
      segments: segmentsOf(texts.fields, 'response'),
      paths: texts.fields.map(({ label }) => label),
      uninspected: texts.uninspected,
      toolCalls: format.toolCallsOf?.(value) ?? [],
      usage: format.usageOf(value),
    };
  } catch (error) {
    if (error instanceof InvalidAnswer) return { problem: error.message };
    throw error;
  }
});

interface EditInput {
  readonly body: AnswerBody;
  /** The edits of each segment that `extractAnswer` gave. */
  readonly edits: readonly (readonly Edit[])[];
  readonly placeholders: PlaceholderEntries;
}

/** Returns an answer, and its tool calls, as the client would get them. */
export const editAnswer = bodyTask('editAnswer', ({ body, edits, placeholders }: EditInput) => {
  const { value, texts } = parse(body);
  applyFieldEdits(value, responseEdits(texts.fields, edits, PlaceholderMap.from(placeholders)));
  const toolCalls = FORMATS[body.formats.client].toolCallsOf?.(value) ?? [];
  return { bytes: Buffer.from(stringifyExact(value)), toolCalls };
});

function parse(body: AnswerBody): ParsedAnswer {
  if (body.parsed) return body.parsed;
  const format = FORMATS[body.formats.client];
  const value = translatorFor(body.formats).answer(parseAnswer(utf8.decode(body.bytes), body.maxDepth));
  format.dropAdditions?.(value, body.options);
  if (body.dropsTokens) format.dropTokens?.(value);
  return (body.parsed = { value, texts: format.responseTexts(value, body.options) });
}
