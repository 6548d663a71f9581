import { RequestError } from '@sallyport/contracts/proto';
import { throwInvalid } from './known-names';

export function requireDistinctNames(path: string, entries: readonly { name: string }[]): void {
  const seen = new Set<string>();
  entries.forEach(({ name }, index) => {
    if (seen.has(name)) throwInvalid(`${path}[${index}].name repeats an earlier entry's: ${name}`);
    seen.add(name);
  });
}

/** Runs the check for one entry of a list, and prefixes any error with the entry's path, such as `rules[2].pattern`. */
export function checkEntry(path: string, index: number, name: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    throwInvalid(`${path}[${index}].${error.message} (in "${name}")`);
  }
}
