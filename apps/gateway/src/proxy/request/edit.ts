import { stringifyExact } from '@sallyport/platform/json';
import type { FindingEdit } from '@sallyport/policy/pipeline';
import { type AnswerOptions, applyFieldEdits, FORMATS } from '@sallyport/proxy/formats';
import { type PlaceholderEntries, requestEdits } from '@sallyport/proxy/stream-redaction';
import { type FormatPair, type RequestSettings, translatorFor } from '@sallyport/proxy/translators';
import { bodyTask } from '../../workers/body-task';
import { type KeptFallbacks, withFallbacks } from './nested-models';
import { parseRequest, type RequestBody } from './request-body';

/** How a request is to be written for one model. */
export interface RequestPlan extends RequestSettings {
  readonly formats: FormatPair;
  readonly keptFallbacks: KeptFallbacks;
}

interface EditInput {
  readonly body: RequestBody;
  /** The edits of each segment that the extract stage gave. */
  readonly edits: readonly (readonly FindingEdit[])[];
  readonly plan: RequestPlan;
}

/** A request as its provider will get it, with what is needed to read the answer. */
export interface OutgoingRequest {
  readonly bytes: Uint8Array;
  readonly formats: FormatPair;
  readonly options: AnswerOptions;
  /** The values that reversible redaction took out. */
  readonly placeholders: PlaceholderEntries;
}

/** The edit and translate stages. They are one task, so that a large body makes one trip to a worker for both. */
export const editAndTranslate = bodyTask('editAndTranslate', ({ body, edits, plan }: EditInput): OutgoingRequest => {
  const { value, texts } = parseRequest(body);
  // The edits are made in place. A fallback may need other edits, so it must parse the original again.
  body.parsed = undefined;
  const { edits: fieldEdits, placeholders } = requestEdits(texts.fields, edits);
  applyFieldEdits(value, fieldEdits);
  const translated = translatorFor(plan.formats).request(withFallbacks(value, plan.keptFallbacks), plan);
  return {
    bytes: Buffer.from(stringifyExact(translated)),
    formats: plan.formats,
    options: FORMATS[body.api].answerOptionsOf(value),
    placeholders: placeholders.entries,
  };
});
