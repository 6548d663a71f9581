import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** Linux reports CPU time in hundredths of a second, whatever its own clock rate. */
const MS_PER_TICK = 10;

interface Usage {
  readonly pid: number;
  readonly parent: number;
  /** User and system time: its own, and that of the children that it has reaped. */
  readonly cpuMs: number;
}

/** The CPU time that a process and all its descendants have used, in milliseconds. NaN on a system with no `/proc`. */
export function cpuMsOfTree(root: number): number {
  if (!existsSync(`/proc/${root}/stat`)) return NaN;
  return treeOf(root).reduce((sum, { cpuMs }) => sum + cpuMs, 0);
}

/** A process and all its descendants. Empty on a system with no `/proc`. */
export function treeOf(root: number): Usage[] {
  const all = (existsSync('/proc') ? readdirSync('/proc') : []).filter((name) => /^\d+$/.test(name)).flatMap(usageOf);
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}

/** Empty for a process that has just ended. */
function usageOf(pid: string): Usage[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The fields follow the program's name, which may hold spaces and brackets.
    const fields = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
    const ticks = fields.slice(11, 15).reduce((sum, each) => sum + each);
    return [{ pid: Number(pid), parent: fields[1] ?? 0, cpuMs: ticks * MS_PER_TICK }];
  } catch {
    return [];
  }
}
