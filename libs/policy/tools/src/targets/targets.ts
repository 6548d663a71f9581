import { isJson } from '@sallyport/platform/json';
import { type Member, type Scalar, scalarsOf } from '../json/scalars';
import { destinationsOfCommand } from './commands';
import { type KeyRole, roleOfKey, roleWithin } from './key-roles';
import { interpretationsOf } from './paths';
import { percentDecoded } from './percent';
import { recipientDomains } from './recipients';
import { isSensitivePath } from './sensitive-paths';
import { type Destination, destinationsOf } from './urls';

/** Everything that a call's arguments point at. An undefined entry stands for a host that cannot be parsed. */
export interface Targets {
  readonly hosts: Set<string | undefined>;
  readonly mailDomains: Set<string | undefined>;
  readonly paths: Set<string>;
  /** The paths that came from `file:` URLs, in fields where the tool expects no path. */
  readonly fileUrls: Set<string>;
  /** The values that name a recipient, and those that name a host. */
  readonly recipientValues: Set<Scalar>;
  readonly hostValues: Set<Scalar>;
  /** The destinations of shell commands. They can make a check fail, but never make it pass. */
  readonly commandDestinations: Destination[];
}

const PATH_SHAPE = /^(?:\/(?![/* ])|~[\w-]*(?:[/\\]|$)|\.{1,2}[/\\]|[a-z]:[/\\]|\\\\)[^\n]*$/i;
const CLIMB = /(?:^|[/\\])\.\.(?:[/\\]|$)/;
/** Maps the role of an object to the role of its keys, for keys that are targets themselves. */
const KEYS_WITHIN: Partial<Record<KeyRole, KeyRole>> = {
  path: 'path',
  recipient: 'recipient',
  url: 'other',
  host: 'other',
};
/** Keys under which a tool that calls another tool takes that tool's arguments, as JSON text. */
const HOLDS_ARGUMENTS = /^(?:arguments|args|params|parameters|tool_?input)$/i;

export function targetsOf(scalars: readonly Scalar[]): Targets {
  const targets: Targets = {
    hosts: new Set(),
    mailDomains: new Set(),
    paths: new Set(),
    fileUrls: new Set(),
    recipientValues: new Set(),
    hostValues: new Set(),
    commandDestinations: [],
  };
  gather(scalars, targets);
  for (const { kind, text, member } of scalars) {
    const isNested = kind === 'string' && (!member || HOLDS_ARGUMENTS.test(member.key)) && /^\s*\{\s*"/.test(text);
    if (isNested && isJson(text)) gather(scalarsOf(text), targets);
  }
  return targets;
}

function gather(scalars: readonly Scalar[], targets: Targets): void {
  const commands = new Map<Member | undefined, string[]>();
  const roleOfName = new Map<string, KeyRole>();
  const roles = new Map<Member | undefined, KeyRole>();
  for (const scalar of scalars) {
    const { kind, text, member } = scalar;
    if (kind !== 'key') {
      const role = roles.get(member) ?? 'other';
      if (kind === 'string' || role === 'url' || role === 'recipient') read(scalar, role, targets);
      if (role === 'command') commands.get(member)?.push(text);
      continue;
    }
    const outer = roles.get(member?.parent) ?? 'other';
    const own = roleOfName.get(text) ?? roleOfKey(text);
    roleOfName.set(text, own);
    roles.set(member, roleWithin(outer, text, own));
    if (own === 'command') commands.set(member, []);
    // A key may be the target itself: `{"files": {"/srv/a.txt": "..."}}`.
    if (/[./\\@]/.test(text)) read(scalar, KEYS_WITHIN[outer] ?? 'name', targets);
  }
  for (const items of commands.values())
    for (const destination of destinationsOfCommand(lineOf(items))) targets.commandDestinations.push(destination);
}

/** Joins a command given as a list, whose items are either whole lines or the words of one line. */
function lineOf(items: readonly string[]): string {
  if (items.length === 1 || /\s/.test(items[0] ?? '')) return items.join('\n');
  return items.map((word) => `'${word.replaceAll("'", `'"'"'`)}'`).join(' ');
}

function read(scalar: Scalar, role: KeyRole, targets: Targets): void {
  const { text } = scalar;
  const addRecipients = (field: string): void => {
    targets.recipientValues.add(scalar);
    for (const domain of recipientDomains(field)) targets.mailDomains.add(domain);
  };
  const destinations = destinationsOf(text, role);
  for (const destination of destinations) {
    if (destination.kind === 'mail') addRecipients(destination.field);
    else if (destination.kind === 'host') {
      targets.hosts.add(destination.host);
      targets.hostValues.add(scalar);
    } else {
      targets.paths.add(destination.path);
      if (role !== 'path') targets.fileUrls.add(destination.path);
    }
  }
  if (destinations.length > 0) {
    // Opened as a file, `https://host/../../../etc` is a relative path that climbs.
    const isRemote = destinations.every(({ kind }) => kind !== 'file');
    if (role === 'path' && isRemote && CLIMB.test(percentDecoded(text))) targets.paths.add(text);
  } else if (isPath(text, role)) {
    targets.paths.add(text);
  }
  if (role === 'recipient' && !/^mailto:\S*$/i.test(text)) addRecipients(text);
}

function isPath(text: string, role: KeyRole): boolean {
  if (role === 'path') return text !== '' && !/^data:[^,]*;base64,[\w+/=]*$/.test(text);
  if (role !== 'place' && role !== 'origin' && role !== 'recipient') return false;
  if (PATH_SHAPE.test(text)) return true;
  return (
    /^[^\s@]+$/.test(text) &&
    /^\.|[/\\]/.test(text) &&
    (CLIMB.test(text) || interpretationsOf(text).some(isSensitivePath))
  );
}
