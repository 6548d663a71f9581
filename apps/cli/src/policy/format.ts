import { isDeepStrictEqual } from 'node:util';
import type { PolicyChange, PolicyDocument } from '@sallyport/contracts/http-api';
import { stringify } from 'yaml';
import { printable } from '../check/report';

const SIGNS = { create: '+', update: '~', delete: '-' };
/** These lists are never printed, since a diff may end up in a build log. */
const SECRET_LISTS = ['canary_tokens', 'allow_list', 'config.keywords'];
const MAX_VALUE_LENGTH = 200;

export function formatDocument({ settings, ...lists }: PolicyDocument): string {
  const withoutNulls = (entry: object): object =>
    Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== null));
  const tidy = Object.entries(lists).map(([section, entries]) => [section, entries.map(withoutNulls)]);
  return stringify({ settings, ...Object.fromEntries(tidy) }, { lineWidth: 0 });
}

function shown(value: unknown): string {
  const text = JSON.stringify(value ?? null);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function missingFrom(list: unknown, entries: unknown): unknown[] {
  const present = new Set(listOf(list));
  return listOf(entries).filter((entry) => !present.has(entry));
}

/** A line for each innermost value that differs. */
function linesOf(path: string, from: unknown, to: unknown): string[] {
  if (isDeepStrictEqual(from, to)) return [];
  if (isObject(from) && isObject(to))
    return Object.keys({ ...from, ...to }).flatMap((key) => linesOf(`${path}.${key}`, from[key], to[key]));
  const [added, removed] = [missingFrom(from, to), missingFrom(to, from)];
  if (SECRET_LISTS.includes(path))
    return [`    ${path}: ${added.length} added, ${removed.length} removed (values hidden)`];
  const isLong = Math.max(shown(from).length, shown(to).length) > MAX_VALUE_LENGTH;
  if (isLong && Array.isArray(from) && Array.isArray(to))
    return [`    ${path}: added ${shown(added)}, removed ${shown(removed)}`];
  return [`    ${path}: ${shown(from)} -> ${shown(to)}`];
}

export function formatChanges(changes: readonly PolicyChange[]): string[] {
  return changes.flatMap(({ section, name, change, fields }) => [
    `${SIGNS[change]} ${section}${name === undefined ? '' : `: ${printable(name)}`}`,
    ...fields.flatMap(({ field, from, to }) => linesOf(field, from, to)),
  ]);
}
