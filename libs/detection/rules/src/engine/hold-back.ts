import type { Category, Source } from '@sallyport/contracts/proto';

import type { Ruleset } from '../ruleset';
import type { Detector } from './candidate';

/** Selects the rules that hold back an unfinished text. Results are cached by function, so reuse the same one. */
export type Watch = (rule: { type: string; category: Category }) => boolean;

/** Which rules hold back an unfinished text. */
export interface HoldBack {
  readonly watched: (detector: Detector) => boolean;
  /** Whether a future hit could be widened back to the start of its sentence. */
  readonly reachesBack: boolean;
}

const ALL: Watch = () => true;
const known = new WeakMap<Ruleset, WeakMap<Watch, Partial<Record<Source, HoldBack>>>>();

export function holdBackFor(options: { ruleset: Ruleset; source: Source; watch?: Watch }): HoldBack {
  const { ruleset, source, watch = ALL } = options;
  const byWatch = known.get(ruleset) ?? new WeakMap<Watch, Partial<Record<Source, HoldBack>>>();
  const bySource = byWatch.get(watch) ?? {};
  known.set(ruleset, byWatch.set(watch, bySource));
  return (bySource[source] ??= computeHoldBack(ruleset, source, watch));
}

/** A watched rule's hit may still yield to a hit of an unwatched rule, so those rules hold back the text too. */
function computeHoldBack({ groups }: Ruleset, source: Source, watch: Watch): HoldBack {
  const rules: Detector[] = groups.flatMap((group) =>
    group.appliesTo(source) ? group.matchers.map(({ rule }) => rule) : [],
  );
  const preferred = new Set(rules.flatMap((rule) => (watch(rule) ? (rule.yieldsTo ?? []) : [])));
  const watched = (detector: Detector): boolean => watch(detector) || preferred.has(detector.type);
  return { watched, reachesBack: rules.some((rule) => rule.extent === 'paragraph' && watched(rule)) };
}
