import { RequestError } from '@sallyport/contracts/proto';

type Names = Pick<ReadonlySet<string>, 'has'>;

/** What an organization has, for its rules and filters to name. */
export interface Known {
  /** The finding types of its own DLP rules. */
  readonly types: Names;
  readonly groups: Names;
  readonly agents: Names;
  /** As `provider/model`. */
  readonly models: Names;
}

export function refuse(message: string): never {
  throw new RequestError('invalid', message);
}

export function requireAmong(names: Names, kind: string, field: string, given: readonly string[] = []): void {
  const unknown = given.find((name) => !names.has(name));
  if (unknown !== undefined) refuse(`${field} names an unknown ${kind}: ${unknown}`);
}
