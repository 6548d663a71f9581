import RE2 from 're2';

import type { Rule } from '../rule';
import { unfinishedSourceOf } from './pattern-source';
import type { Utf8Text } from './utf8-text';

/** With more rules than this in one search, RE2 runs out of memory to cache states in. */
const RULES_PER_SEARCH = 8;
/** Policies differ little in which rules they watch, so a cache of this many searches serves them all. */
const MAX_CACHED_SEARCHES = 200;

const searches = new Map<string, RE2>();

/** Finds where a match of some rules may have begun at the end of an unfinished text. */
export class PartialMatchFinder {
  private readonly searches: RE2[] = [];

  constructor(rules: readonly Rule[]) {
    for (let at = 0; at < rules.length; at += RULES_PER_SEARCH)
      this.searches.push(searchFor(rules.slice(at, at + RULES_PER_SEARCH)));
  }

  /** The start of the earliest match that more text could complete or change, or the text's length if there is none. */
  from(input: Utf8Text): number {
    let first = input.bytes.length;
    // The RE2 binding returns nothing for an empty buffer.
    if (first > 0) for (const search of this.searches) first = Math.min(first, search.search(input.bytes));
    return input.offsetOf(first);
  }
}

function searchFor(rules: readonly Rule[]): RE2 {
  const source = `(?:${rules.map(partialSourceOf).join('|')})\\z`;
  let search = searches.get(source);
  if (!search) {
    if (searches.size >= MAX_CACHED_SEARCHES) searches.clear();
    searches.set(source, (search = new RE2(source, 'u')));
  }
  return search;
}

const partialSources = new WeakMap<Rule, string>();

function partialSourceOf(rule: Rule): string {
  const { pattern, notFollowedBy } = rule;
  const source = partialSources.get(rule) ?? unfinishedSourceOf(notFollowedBy ? [pattern, notFollowedBy] : [pattern]);
  partialSources.set(rule, source);
  return source;
}
