import type { Segment } from '@sallyport/contracts/proto';
import { stringifyExact } from '@sallyport/platform/json';
import type { Limits } from '@sallyport/platform/runtime';
import { type AnswerOptions, FORMATS } from '@sallyport/proxy/formats';
import { segmentsOf } from '@sallyport/proxy/stream-redaction';
import { type DecodedFile, decodeInlineFiles } from '../../attachments/decode-files';
import { requireTextLimit } from '../../inspection/text-limit';
import { bodyTask } from '../../workers/body-task';
import { type NestedModels, nestedModelsOf } from './nested-models';
import { parseRequest, type RequestBody } from './request-body';

interface ExtractInput {
  readonly body: RequestBody;
  readonly limits: Limits;
  /** A rule could hold the request for approval. */
  readonly mayBeHeld: boolean;
}

/** All that the decide stage needs from a request. */
export interface ExtractedRequest {
  readonly model: string;
  /** The caller's label for its own user. */
  readonly user?: string;
  readonly segments: Segment[];
  /** Where each segment stands, such as `messages[2].content`. */
  readonly paths: string[];
  readonly files: DecodedFile[];
  readonly uninspected: string[];
  readonly options: AnswerOptions;
  readonly nestedModels: NestedModels;
  /** The whole conversation, which an approval is bound to. It is there only if the request may be held. */
  readonly conversationJson?: string;
}

/** The extract stage: from the bytes of a request to its segments. */
export const extractRequest = bodyTask(
  'extractRequest',
  ({ body, limits, mayBeHeld }: ExtractInput): ExtractedRequest => {
    const format = FORMATS[body.api];
    const { model, value, texts } = parseRequest(body);
    // Too much text is refused here, before it is copied to another thread.
    requireTextLimit({ limits }, texts.fields);
    return {
      model,
      user: format.userOf(value),
      segments: segmentsOf(texts.fields, 'prompt'),
      paths: texts.fields.map(({ label }) => label),
      files: decodeInlineFiles(texts.files, limits),
      uninspected: texts.uninspected,
      options: format.answerOptionsOf(value),
      // A chat request reaches its provider without the fields that name other models.
      nestedModels: nestedModelsOf(body.api === 'chat/completions' ? {} : value),
      conversationJson: mayBeHeld ? stringifyExact(value.messages ?? value.input ?? null) : undefined,
    };
  },
);
