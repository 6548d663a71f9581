/** Only this many characters at the end of a key are read. Its last words describe the value, and a key may be huge. */
export const KEY_TAIL = 48;

/** A key in snake case: `callbackURLs2` and `callback-urls` both give `callback_urls`. */
export function snakeCase(key: string): string {
  return key
    .slice(-KEY_TAIL)
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3_$2$4')
    .toLowerCase()
    .replace(/[^a-z]+/g, '_')
    .replace(/^_|_$/g, '');
}
