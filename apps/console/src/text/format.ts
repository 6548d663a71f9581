const formats = {
  whole: new Intl.NumberFormat(),
  compact: new Intl.NumberFormat(undefined, { notation: 'compact', maximumFractionDigits: 1 }),
  percent: new Intl.NumberFormat(undefined, { style: 'percent', maximumFractionDigits: 1 }),
  twoDigits: new Intl.NumberFormat(undefined, { maximumSignificantDigits: 2 }),
  moment: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' }),
  day: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' }),
  relative: new Intl.RelativeTimeFormat('en'),
};

export const whole = (value: number): string => formats.whole.format(value);
export const compact = (value: number): string => formats.compact.format(value);
export const percent = (share: number): string => formats.percent.format(share);
export const moment = (time: string): string => formats.moment.format(new Date(time));
export const day = (time: string): string => formats.day.format(new Date(time));

export function duration(ms: number): string {
  return ms < 1000 ? `${formats.twoDigits.format(ms)} ms` : `${formats.twoDigits.format(ms / 1000)} s`;
}

/** As in "1 rule" and "2 rules". */
export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export function fromNow(time: string): string {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, each]) => Math.abs(seconds) >= each) ?? [];
  if (unit) return formats.relative.format(Math.trunc(seconds / size), unit);
  return seconds > 5 ? 'in under a minute' : 'just now';
}

export function isPast(time: string | null): boolean {
  return time !== null && Date.parse(time) <= Date.now();
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** An identifier such as `cost_runaway`, in words. */
export function words(identifier: string): string {
  return capitalized(identifier.replaceAll('_', ' ')).replace(/\b(dlp|siem|llm|id|ner|otlp|hec|pii)\b/gi, (word) =>
    word.toUpperCase(),
  );
}
