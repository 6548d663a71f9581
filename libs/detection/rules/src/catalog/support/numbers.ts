import type { Rule } from '../../rule';

type Edges = Required<Pick<Rule, 'notPrecededBy' | 'notFollowedBy'>>;

/** What people put between groups of digits: spaces, a dash, a dot or a line wrap. */
export const GAP = String.raw`(?: - |[ -]?\r?\n[ \t]{0,8}|  |[ \t.-])`;

/**
 * Keeps a number from being a piece of a longer one, a decimal, a hash or a UUID. Unlike `\b`, it lets the number
 * touch a word or an underscore.
 */
export const WHOLE_NUMBER: Edges = {
  notPrecededBy: /(?:\d[.-]?|\d[a-z]{1,12}|\b[a-f\d]{8}-(?:[a-f\d]{4}-){0,3}[a-f]*)$/i,
  notFollowedBy: /\.?\d|-\d{4}|[a-f]{1,12}\d|-[a-f\d]{4}-/i,
};

/** For weaker shapes, which also must not be the end of a code such as `AB123456789` or a piece of a token. */
export const WHOLE_CODE: Edges = {
  notPrecededBy: /(?:\d[.-]?|(?:\b|\d)[a-z]{1,2}|\d[a-z]{3,12}|\b[a-f\d]{8}-(?:[a-f\d]{4}-){0,3}[a-f]*|[$€£¥+])$/i,
  notFollowedBy: /[.-]?\d|[a-z]|-[a-f\d]{4}-/i,
};

/** For shapes that open with a letter. */
export const WHOLE_WORD: Edges = { notPrecededBy: /[a-z\d]$/i, notFollowedBy: /[a-z]|[.-]?\d/i };

/** A pattern in any letter case, in which each `~` stands for a gap between groups. */
export function grouped({ source }: RegExp): RegExp {
  return new RegExp(source.replaceAll('~', GAP), 'i');
}

/** The length of the longest run of a value's leading groups that passes a test, or 0. */
export function longestGroups(value: string, test: (groups: string) => boolean): number {
  const ends = Array.from(value.matchAll(/[a-z\d]+/gi), ({ 0: group, index }) => index + group.length);
  return ends.findLast((end) => test(value.slice(0, end))) ?? 0;
}

const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Whether four digits are a month and then one of its days. */
export function isMonthAndDay(digits: string): boolean {
  const day = Number(digits.slice(2, 4));
  return day >= 1 && day <= (DAYS_IN_MONTH[Number(digits.slice(0, 2)) - 1] ?? 0);
}

/** Whether eight digits are a date, written from either end, or two years. */
export function isDate(digits: string): boolean {
  return /^(?:(?:19|20)\d\d(?:[01]\d[0-3]\d|(?:19|20)\d\d)|[0-3]\d[0-3]\d(?:19|20)\d\d)$/.test(digits);
}
