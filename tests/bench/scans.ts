import type { Scan, Scanner } from './contenders/presidio';
import { interleave } from './rounds';
import type { BenchOptions, Figure } from './scenario';
import { pooled } from './statistics';

const BATCH = 10;

export interface Texts {
  readonly what: string;
  /** How many different texts there are, if they can run out. A round then ends early, so that all get a share. */
  readonly count?: number;
  textOf(index: number): string;
  /** Says what is wrong with a round's results, if anything is. The first is of the text numbered `first`. */
  faultOf(scans: readonly Scan[], first: number): string | undefined;
}

/** Gives every scanner the same texts, none of them twice. A first round warms them up. */
export async function timeScans(scanners: readonly Scanner[], texts: Texts, options: BenchOptions): Promise<Figure[]> {
  const sent = new Map<Scanner, number>();
  const perRound = (texts.count ?? Infinity) / (options.rounds + 1);
  if (perRound < BATCH) throw new Error(`${texts.count} texts are too few for ${options.rounds} rounds`);
  const round = async (scanner: Scanner): Promise<number[]> => {
    const [first, end] = [sent.get(scanner) ?? 0, performance.now() + options.seconds * 1000];
    const scans: Scan[] = [];
    do {
      const batch = Array.from({ length: BATCH }, (_, at) => texts.textOf(first + scans.length + at));
      scans.push(...(await scanner.scan(batch)));
    } while (performance.now() < end && scans.length + BATCH <= perRound);
    sent.set(scanner, first + scans.length);
    const fault = texts.faultOf(scans, first);
    if (fault) throw new Error(`${scanner.name}: ${fault}`);
    return scans.map(({ ms }) => ms);
  };
  await interleave(scanners, 1, round);
  return [...(await interleave(scanners, options.rounds, round))].flatMap(([{ name }, times]) =>
    [50, 99].map((percent) => ({
      what: `${texts.what}, p${percent}`,
      of: name,
      ...pooled(times, percent),
      unit: 'ms',
    })),
  );
}
