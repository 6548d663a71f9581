import type { Category, Source } from '@sallyport/contracts/proto';

import type { Ruleset } from '../ruleset';
import type { Detector } from './candidate';

/** What is worked out for one is kept with it, so a caller does well to pass the same function each time. */
export type Watch = (rule: { type: string; category: Category }) => boolean;

/** Which rules hold back an unfinished text. */
export interface Watching {
  readonly watched: (detector: Detector) => boolean;
  /** Whether a hit yet to come may reach back to the start of its sentence. */
  readonly reachesBack: boolean;
}

const ALL: Watch = () => true;
const known = new WeakMap<Ruleset, WeakMap<Watch, Partial<Record<Source, Watching>>>>();

export function watchingFor(options: { ruleset: Ruleset; source: Source; watch?: Watch }): Watching {
  const { ruleset, source, watch = ALL } = options;
  const byWatch = known.get(ruleset) ?? new WeakMap<Watch, Partial<Record<Source, Watching>>>();
  const bySource = byWatch.get(watch) ?? {};
  known.set(ruleset, byWatch.set(watch, bySource));
  return (bySource[source] ??= workOut(ruleset, source, watch));
}

/** A watched hit may yet yield to one that is not, so those rules must be waited for too. */
function workOut({ groups }: Ruleset, source: Source, watch: Watch): Watching {
  const rules: Detector[] = groups.flatMap((group) =>
    group.appliesTo(source) ? group.matchers.map(({ rule }) => rule) : [],
  );
  const preferred = new Set(rules.flatMap((rule) => (watch(rule) ? (rule.yieldsTo ?? []) : [])));
  const watched = (detector: Detector): boolean => watch(detector) || preferred.has(detector.type);
  return { watched, reachesBack: rules.some((rule) => rule.extent === 'paragraph' && watched(rule)) };
}
