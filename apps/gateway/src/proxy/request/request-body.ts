import { asObject, hasLongNumbers, type JsonObject, parseExact } from '@sallyport/platform/json';
import { type Api, FORMATS, type Texts } from '@sallyport/proxy/formats';
import { checkBody, decodeBody, type JsonBytes, parseJson } from '../../http/parse-body';

export interface ParsedRequest {
  /** The name of the model that the client asks for. */
  readonly model: string;
  readonly value: JsonObject;
  readonly texts: Texts;
}

/** A client's request as it arrived, with all that is needed to parse it on any thread. */
export interface RequestBody extends JsonBytes {
  readonly api: Api;
  readonly routeId: string;
  /** The fields outside the API that some provider of the organization takes. */
  readonly extraFields: readonly string[];
  /** This spares a small body a second parse. A worker sets it on its own copy, and so parses for each stage. */
  parsed?: ParsedRequest;
}

/** Checks and parses a request. The same body always gives the same fields in the same order. */
export function parseRequest(body: RequestBody): ParsedRequest {
  if (body.parsed) return body.parsed;
  const format = FORMATS[body.api];
  const text = decodeBody(body.bytes);
  const checked = asObject(checkBody(body.routeId, parseJson(text, body.maxDepth)));
  const exact = hasLongNumbers(text) ? asObject(parseExact(text)) : checked;
  const value = format.knownFields?.(exact, body.extraFields) ?? exact;
  return (body.parsed = { model: String(checked.model), value, texts: format.requestTexts(value) });
}
