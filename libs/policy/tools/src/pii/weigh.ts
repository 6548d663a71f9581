import type { Hit } from '@sallyport/detection/rules';

import { snakeCase } from '../json/key-words';
import type { Field } from './batch-scan';
import type { ProfileLabel } from './profiles';
import type { Selection } from './selection';

export interface Value extends Field {
  /** A JSON number, as opposed to a string of digits. */
  readonly isNumber: boolean;
}

const NEARBY = 24;
const COUNTING_KEY =
  /(?:^|_)(?:ids?|at|ts|time|timestamp|date|epoch|created|updated|ms|ns|seconds|duration|count|total|sum|price|amount|cost|balance|revenue|size|bytes|seq|sku|version)$/;
const CALLER_KEY = /(?:^|_)(?:caller|whats_?app)_id$/;
const CARD_KEY = /card|(?:^|_)(?:cc|pan)(?:_|$)/;
const OTHER_NUMBER =
  /(?<![a-z])(?:order|invoice|tracking|serial|ticket|ref|reference|part|sku|batch|transaction|total|amount|price|population)(?![a-z])|[$€£¥] ?$|订单|单号|编号|流水/i;
const UNIT = /^ ?(?:[$€£¥%元]|(?:usd|eur|gbp|cad|aud|inr|dollars|euros|bytes|units|rows|people)\b)/i;

/** The label under which a hit is redacted, or undefined if it is not. */
export function labelOf(hit: Hit, value: Value, selection: Selection): string | undefined {
  if (isOrdinaryNumber(hit, value)) return undefined;
  const entry = selection.labelOfRule.get(hit.rule);
  if (hit.ambiguous && !(entry && isLikely(hit, value, entry, selection))) return undefined;
  return ((hit.type === 'PHONE_NUMBER' ? regionOf(hit, value, selection) : undefined) ?? entry)?.label;
}

function regionOf({ start, end }: Hit, { text }: Value, { labels, isChosen }: Selection): ProfileLabel | undefined {
  const number = text.slice(start, end).replace(/[^\d+]/g, '');
  return labels.find(
    ({ callingCode, localDigits }) =>
      (callingCode && number.startsWith(callingCode)) || (isChosen && localDigits?.test(number)),
  );
}

/** `contact_id` and `call_time` hold no phone number, and one long id in ten passes the check of a card number. */
function isOrdinaryNumber({ type }: Hit, { caption, text, isNumber }: Value): boolean {
  if (type !== 'PHONE_NUMBER' && type !== 'CREDIT_CARD') return false;
  if (!/^-?\d{1,24}(?:\.\d{1,24})?$/.test(text)) return false;
  const key = snakeCase(caption);
  if (!COUNTING_KEY.test(key)) return false;
  return type === 'PHONE_NUMBER' ? !CALLER_KEY.test(key) : isNumber && !CARD_KEY.test(key);
}

/** A value that nothing names counts if it is written as people write one, and nothing calls it something else. */
function isLikely(
  { start, end }: Hit,
  { caption, text }: Value,
  entry: ProfileLabel,
  { isChosen }: Selection,
): boolean {
  if (!entry.weighsBare) return false;
  const before = text.slice(Math.max(0, start - NEARBY), start);
  const after = text.slice(end, end + NEARBY);
  const key = snakeCase(caption);
  if (COUNTING_KEY.test(key) || OTHER_NUMBER.test(`${key} ${before}`) || UNIT.test(after)) return false;
  return /\D/.test(text.slice(start, end)) || isChosen || /\p{Script=Han}/u.test(caption + before + after);
}
