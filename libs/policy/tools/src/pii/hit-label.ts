import type { Hit } from '@sallyport/detection/rules';

import { snakeCase } from '../json/key-words';
import type { Field } from './batch-scan';
import type { CompiledProfiles } from './compiled-profiles';
import type { ProfileLabel } from './profiles';

export interface Value extends Field {
  /** Whether the value is a JSON number, as opposed to a string of digits. */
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

/** The label to redact a hit with, or undefined if the hit should be left alone. */
export function labelOf(hit: Hit, value: Value, selection: CompiledProfiles): string | undefined {
  if (isOrdinaryNumber(hit, value)) return undefined;
  const entry = selection.labelOfRule.get(hit.rule);
  if (hit.ambiguous && !(entry && isLikely(hit, value, entry, selection))) return undefined;
  return ((hit.type === 'PHONE_NUMBER' ? regionOf(hit, value, selection) : undefined) ?? entry)?.label;
}

function regionOf(
  { start, end }: Hit,
  { text }: Value,
  { labels, isChosen }: CompiledProfiles,
): ProfileLabel | undefined {
  const number = text.slice(start, end).replace(/[^\d+]/g, '');
  return labels.find(
    ({ callingCode, localDigits }) =>
      (callingCode && number.startsWith(callingCode)) || (isChosen && localDigits?.test(number)),
  );
}

/**
 * Whether a hit is only an id, a time or an amount, going by its key. `contact_id` and `call_time` hold no phone
 * number, and one long id in ten passes the card number checksum.
 */
function isOrdinaryNumber({ type }: Hit, { fieldName, text, isNumber }: Value): boolean {
  if (type !== 'PHONE_NUMBER' && type !== 'CREDIT_CARD') return false;
  if (!/^-?\d{1,24}(?:\.\d{1,24})?$/.test(text)) return false;
  const key = snakeCase(fieldName);
  if (!COUNTING_KEY.test(key)) return false;
  return type === 'PHONE_NUMBER' ? !CALLER_KEY.test(key) : isNumber && !CARD_KEY.test(key);
}

/**
 * Whether an ambiguous hit counts. It must be formatted as people write such values, or be expected from the profile or
 * the language, and nothing nearby may call it something else.
 */
function isLikely(
  { start, end }: Hit,
  { fieldName, text }: Value,
  entry: ProfileLabel,
  { isChosen }: CompiledProfiles,
): boolean {
  if (!entry.weighsBare) return false;
  const before = text.slice(Math.max(0, start - NEARBY), start);
  const after = text.slice(end, end + NEARBY);
  const key = snakeCase(fieldName);
  if (COUNTING_KEY.test(key) || OTHER_NUMBER.test(`${key} ${before}`) || UNIT.test(after)) return false;
  return /\D/.test(text.slice(start, end)) || isChosen || /\p{Script=Han}/u.test(fieldName + before + after);
}
