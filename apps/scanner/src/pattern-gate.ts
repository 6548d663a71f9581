import { LiteralIndex, type Pattern } from '@sallyport/detection/custom-patterns';
import { type Gate, gateFor } from '@sallyport/detection/rules';

/**
 * Picks the patterns worth running on a text. A pass of RE2 serves fifty, so a thousand would take twenty. Most have a
 * literal part, and one pass finds all of those.
 */
export class PatternGate<Item extends { readonly pattern: Pattern }> {
  private readonly byLiterals: LiteralIndex<number>;
  private readonly withoutLiterals: Gate<number[]>;
  private readonly ownGates: Gate<number>[] = [];

  constructor(private readonly items: readonly Item[]) {
    const literal: [number, string[]][] = [];
    const bySource = new Map<string, number[]>();
    items.forEach(({ pattern }, index) => {
      const { literals } = pattern;
      if (literals.length > 0) literal.push([index, literals]);
      else {
        const source = pattern.gateSource;
        if (!bySource.get(source)?.push(index)) bySource.set(source, [index]);
      }
    });
    this.byLiterals = new LiteralIndex(literal);
    this.withoutLiterals = gateFor(Array.from(bySource, ([source, indexes]) => [indexes, source]));
  }

  /** In the order in which they were given. */
  worthRunning(text: string): Item[] {
    const bytes = Buffer.from(text);
    return this.byLiterals
      .itemsIn(text)
      .flatMap((index) => this.gateOf(index)(bytes))
      .concat(this.withoutLiterals(bytes).flat())
      .sort((a, b) => a - b)
      .flatMap((index) => this.items[index] ?? []);
  }

  private gateOf(index: number): Gate<number> {
    return (this.ownGates[index] ??= gateFor([[index, this.items[index]?.pattern.gateSource ?? '']]));
  }
}
