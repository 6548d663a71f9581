import { canonicalHost } from './host';
import { percentDecoded } from './percent';

/**
 * Matches an `@` and the domain after it. The `@` must follow a local part, so a handle such as `@ops` does not match.
 */
const DOMAIN = /@(?<=[^\s,;<(]\s{0,8}@)\s{0,8}([^\s,;<>()"@]*)/g;
const HANDLES = /^(?:@[\w.-]{1,80}[\s,;]{0,8}){1,100}$/;
const COMMENT = /\([^()]*\)/g;

/**
 * The domain of every address in a recipient field, or undefined for one that cannot be read. Mail libraries differ on
 * quotes and comments, so an address inside a display name counts too.
 */
export function recipientDomains(field: string): (string | undefined)[] {
  const text = field.normalize('NFKC');
  if (HANDLES.test(text)) return [];
  return [...new Set([text, text.replace(COMMENT, '')])].flatMap((variant) =>
    Array.from(variant.matchAll(DOMAIN), ([, domain = '']) => canonicalHost(domain.replace(/'$/, ''))),
  );
}

/** The recipient fields of a `mailto:` URL. */
export function mailtoFields(url: string): string[] {
  const [first = '', ...parameters] = url.slice('mailto:'.length).split(/[?&]/).map(percentDecoded);
  return [first, ...parameters.filter((each) => /^(?:to|cc|bcc)=/i.test(each))];
}
