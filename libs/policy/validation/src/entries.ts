import { RequestError } from '@sallyport/contracts/proto';
import { refuse } from './known';

export function requireDistinctNames(path: string, entries: readonly { name: string }[]): void {
  const seen = new Set<string>();
  entries.forEach(({ name }, index) => {
    if (seen.has(name)) refuse(`${path}[${index}].name repeats an earlier entry's: ${name}`);
    seen.add(name);
  });
}

/** Runs the check of one entry of a list. A refusal then starts with its path, such as `rules[2].pattern`. */
export function checkEntry(path: string, index: number, name: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    refuse(`${path}[${index}].${error.message} (in "${name}")`);
  }
}
