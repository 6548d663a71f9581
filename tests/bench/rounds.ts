/** Measures each entrant once a round, and starts each round with the next, so that a slow spell falls on all alike. */
export async function interleave<Entrant, Result>(
  entrants: readonly Entrant[],
  rounds: number,
  measure: (entrant: Entrant) => Promise<Result>,
): Promise<Map<Entrant, Result[]>> {
  const results = new Map(entrants.map((entrant) => [entrant, [] as Result[]]));
  for (let round = 0; round < rounds; round += 1) {
    const first = round % entrants.length;
    for (const entrant of [...entrants.slice(first), ...entrants.slice(0, first)])
      results.get(entrant)?.push(await measure(entrant));
  }
  return results;
}
