// What a contender's processes use, by their names.
import { treeOf } from './cpu';
import { residentMb } from './memory';
import { sum } from './statistics';

type Processes = Record<string, number>;
export type ByProcess = Record<string, number>;

/** Each process with its descendants, but for those that have a name of their own. */
function familiesOf({ main, ...members }: Processes): [string, ReturnType<typeof treeOf>][] {
  if (main === undefined) return [];
  const tree = treeOf(main);
  const names = new Map(Object.entries({ main, ...members }).map(([name, pid]) => [pid, name]));
  for (const { pid, parent } of tree) if (!names.has(pid)) names.set(pid, names.get(parent) ?? 'main');
  return ['main', ...Object.keys(members)].map((name) => [name, tree.filter(({ pid }) => names.get(pid) === name)]);
}

/** The CPU time so far, in milliseconds. NaN on a system with no `/proc`. */
export function cpuMsOf(processes: Processes): ByProcess {
  return Object.fromEntries(
    familiesOf(processes).map(([name, family]) => [name, family.length ? sum(family.map(({ cpuMs }) => cpuMs)) : NaN]),
  );
}

/** Gives a function that reads resident memory in megabytes, and is cheap enough to call often. */
export function memoryGauge(processes: Processes): () => ByProcess {
  const families = familiesOf(processes);
  return () =>
    Object.fromEntries(
      families.map(([name, family]) => [name, family.length ? sum(family.map(({ pid }) => residentMb(pid))) : NaN]),
    );
}

/** The sum over all processes, or over those that `isCounted` picks. */
export function total(values: ByProcess, isCounted: (name: string) => boolean = () => true): number {
  return sum(Object.entries(values).flatMap(([name, value]) => (isCounted(name) ? [value] : [])));
}

/** The mesh's processes that are other projects' servers. */
export function isStore(name: string): boolean {
  return name === 'nats' || name === 'postgres';
}

export function isStateless(name: string): boolean {
  return /^(gateway-\d+|scanner|inference|policy|toolguard)$/.test(name);
}
