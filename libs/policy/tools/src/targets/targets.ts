import { isJson } from '@sallyport/platform/json';
import { type Member, type Scalar, scalarsOf } from '../json/scalars';
import { leadsOfCommand } from './commands';
import { type Role, roleOfKey, roleWithin } from './key-roles';
import { readingsOf } from './paths';
import { percentDecoded } from './percent';
import { recipientDomains } from './recipients';
import { isSensitive } from './sensitive-paths';
import { type Lead, leadsOf } from './urls';

/** All that a call's arguments point at. Undefined stands for a host that cannot be read. */
export interface Targets {
  readonly hosts: Set<string | undefined>;
  readonly mailDomains: Set<string | undefined>;
  readonly paths: Set<string>;
  /** Those of the paths that were `file:` URLs where a tool expects no path. */
  readonly fileUrls: Set<string>;
  /** The values that name a recipient, and those that name a host. */
  readonly recipientValues: Set<Scalar>;
  readonly hostValues: Set<Scalar>;
  /** Where shell commands lead. These can fail a check, but not pass one. */
  readonly commandLeads: Lead[];
}

const PATH_SHAPE = /^(?:\/(?![/* ])|~[\w-]*(?:[/\\]|$)|\.{1,2}[/\\]|[a-z]:[/\\]|\\\\)[^\n]*$/i;
const CLIMB = /(?:^|[/\\])\.\.(?:[/\\]|$)/;
/** The role of an object's keys, by that of the object. */
const KEYS_WITHIN: Partial<Record<Role, Role>> = { path: 'path', recipient: 'recipient', url: 'other', host: 'other' };
/** A tool that calls another takes that one's arguments as JSON text. */
const HOLDS_ARGUMENTS = /^(?:arguments|args|params|parameters|tool_?input)$/i;

export function targetsOf(scalars: readonly Scalar[]): Targets {
  const targets: Targets = {
    hosts: new Set(),
    mailDomains: new Set(),
    paths: new Set(),
    fileUrls: new Set(),
    recipientValues: new Set(),
    hostValues: new Set(),
    commandLeads: [],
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
  const roleOfName = new Map<string, Role>();
  const roles = new Map<Member | undefined, Role>();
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
    for (const lead of leadsOfCommand(lineOf(items))) targets.commandLeads.push(lead);
}

/** A list holds either whole lines or the words of one. */
function lineOf(items: readonly string[]): string {
  if (items.length === 1 || /\s/.test(items[0] ?? '')) return items.join('\n');
  return items.map((word) => `'${word.replaceAll("'", `'"'"'`)}'`).join(' ');
}

function read(scalar: Scalar, role: Role, targets: Targets): void {
  const { text } = scalar;
  const addRecipients = (field: string): void => {
    targets.recipientValues.add(scalar);
    for (const domain of recipientDomains(field)) targets.mailDomains.add(domain);
  };
  const leads = leadsOf(text, role);
  for (const lead of leads) {
    if (lead.kind === 'mail') addRecipients(lead.field);
    else if (lead.kind === 'host') {
      targets.hosts.add(lead.host);
      targets.hostValues.add(scalar);
    } else {
      targets.paths.add(lead.path);
      if (role !== 'path') targets.fileUrls.add(lead.path);
    }
  }
  if (leads.length > 0) {
    // Opened as a file, `https://host/../../../etc` is a relative path that climbs.
    const isRemote = leads.every(({ kind }) => kind !== 'file');
    if (role === 'path' && isRemote && CLIMB.test(percentDecoded(text))) targets.paths.add(text);
  } else if (isPath(text, role)) {
    targets.paths.add(text);
  }
  if (role === 'recipient' && !/^mailto:\S*$/i.test(text)) addRecipients(text);
}

function isPath(text: string, role: Role): boolean {
  if (role === 'path') return text !== '' && !/^data:[^,]*;base64,[\w+/=]*$/.test(text);
  if (role !== 'place' && role !== 'origin' && role !== 'recipient') return false;
  if (PATH_SHAPE.test(text)) return true;
  return /^[^\s@]+$/.test(text) && /^\.|[/\\]/.test(text) && (CLIMB.test(text) || readingsOf(text).some(isSensitive));
}
