import { isPlaceholder, readsAsWords } from '../support/secrets';

const NAMES_A_SECRET = /^[a-z_. -]*(?:pass(?:word|wd|wort|phrase)?|secret|pwd|token)[a-z_. -]*$/i;
const VARIABLE_NAME = /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$/;
const KEYWORD = /^(?:null|none|nil|true|false|undefined|string|text|hidden|required|optional|empty|test|example)$/i;

const OPERATOR = /[([<]|\.[a-z_$]|->|::|:\/\/|^[-=>*!&/~]/i;
const NEVER_IN_CODE = /.[@%^]|\w#/;
const IDENTIFIER = /^(?:\d+|[a-z$_]+\d{0,3}(?:[A-Z_][a-z]{2}[a-zA-Z$_]*)?|[a-zA-Z$_]+\d{0,3}|[A-Z\d_]+)$/;
const FUNCTION_WORD = /(?:^| )(?:the|is|be|a|to|of|for|and|or|not|must|de)(?: |$)/;

/** Whether something that stands in a secret's place is the secret, and not its name or a stand-in. */
export function isLiteral(value: string): boolean {
  return ![NAMES_A_SECRET, VARIABLE_NAME, KEYWORD].some((kind) => kind.test(value)) && !isPlaceholder(value);
}

/** A call, a member, a path or an option. Generated passwords have the same punctuation, but no names around it. */
export function isExpression(value: string): boolean {
  if (!OPERATOR.test(value) || NEVER_IN_CODE.test(value)) return false;
  const isName = (part: string): boolean => IDENTIFIER.test(part) && (!/[A-Z]/.test(part) || readsAsWords(part));
  return value.split(/[^\w$]+/).every((part) => part.length < 2 || isName(part));
}

/** A message, or the label of a form's field in any language. */
export function isWording(value: string): boolean {
  if (/^\s|\s$|^\p{Lu}\p{Ll}+ |^\p{Lu}\p{Ll}*[^\0-~]\p{L}*$/u.test(value) || !/[a-z\d].*[a-z\d]/i.test(value))
    return true;
  return value.includes(' ') && FUNCTION_WORD.test(value);
}

/** Words and short numbers with marks between them, as in the name of a model or a resource. */
export function isSlug(value: string): boolean {
  const parts = value.split(/[-_./]/);
  return parts.length >= 3 && parts.every((part) => /^(?:[A-Z]?[a-z]+\d{0,2}|\d{1,8}|\w{0,3})$/.test(part));
}
