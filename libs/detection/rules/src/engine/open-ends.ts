import RE2 from 're2';

import type { Rule } from '../rule';
import { unfinishedSourceOf } from './pattern-source';
import type { Subject } from './subject';

/** More rules in one search outgrow the memory that RE2 gives it for the states that it has met. */
const RULES_A_SEARCH = 8;
/** Policies differ little in what they watch, so this many searches serve them all. */
const MOST_KEPT = 200;

const searches = new Map<string, RE2>();

/** Finds where some rules' matches may be under way at the end of a text, with a few searches back from there. */
export class OpenEnds {
  private readonly searches: RE2[] = [];

  constructor(rules: readonly Rule[]) {
    for (let at = 0; at < rules.length; at += RULES_A_SEARCH)
      this.searches.push(searchFor(rules.slice(at, at + RULES_A_SEARCH)));
  }

  /** Where the earliest match starts that more text could complete or change, or else the text's length. */
  from(subject: Subject): number {
    let first = subject.bytes.length;
    // The binding gives no answer for an empty buffer.
    if (first > 0) for (const search of this.searches) first = Math.min(first, search.search(subject.bytes));
    return subject.offsetOf(first);
  }
}

function searchFor(rules: readonly Rule[]): RE2 {
  const source = `(?:${rules.map(openingOf).join('|')})\\z`;
  let search = searches.get(source);
  if (!search) {
    if (searches.size >= MOST_KEPT) searches.clear();
    searches.set(source, (search = new RE2(source, 'u')));
  }
  return search;
}

const openings = new WeakMap<Rule, string>();

function openingOf(rule: Rule): string {
  const { pattern, notFollowedBy } = rule;
  const source = openings.get(rule) ?? unfinishedSourceOf(notFollowedBy ? [pattern, notFollowedBy] : [pattern]);
  openings.set(rule, source);
  return source;
}
