import { RequestError } from '@sallyport/contracts/proto';

type Names = Pick<ReadonlySet<string>, 'has'>;

/** The names that exist in an organization, which its rules and filters may refer to. */
export interface KnownNames {
  /** The finding types of its own DLP rules. */
  readonly types: Names;
  readonly groups: Names;
  readonly agents: Names;
  /** Its models, each written as `provider/model`. */
  readonly models: Names;
}

export function throwInvalid(message: string): never {
  throw new RequestError('invalid', message);
}

export function requireKnown(names: Names, kind: string, field: string, given: readonly string[] = []): void {
  const unknown = given.find((name) => !names.has(name));
  if (unknown !== undefined) throwInvalid(`${field} names an unknown ${kind}: ${unknown}`);
}
