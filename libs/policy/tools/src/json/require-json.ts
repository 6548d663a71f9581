import { RequestError } from '@sallyport/contracts/proto';
import { isJson } from '@sallyport/platform/json';

/** The parser's own message would quote the text, so it is left out. */
export function requireJson(json: string, field: string): void {
  if (!isJson(json)) throw new RequestError('invalid', `${field} is not valid JSON`, 'invalid_request');
}
