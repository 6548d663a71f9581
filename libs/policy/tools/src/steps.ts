import type { Severity, Verdict } from './messages';
import type { Redaction } from './pii/redact-json';
import { byName, folded } from './policy/names';
import { type Action, ACTIONS, type Settings } from './policy/schema';
import { DomainList } from './targets/domain-list';
import { folderOf, isInside, readingsOf } from './targets/paths';
import { isSensitive } from './targets/sensitive-paths';
import type { Targets } from './targets/targets';

export interface Call {
  readonly toolName: string;
  readonly capabilities: readonly string[];
  readonly targets: Targets;
  readonly redactions: readonly Redaction[];
}

/** `passed` means that there was something to check against a list, and all of it was on the list. */
type Checked = Verdict | 'passed' | undefined;

const SEVERITY: Readonly<Record<Action, Severity>> = { allow: 'low', warn: 'medium', block: 'high' };
const SETTLED_BY_DESTINATIONS = ['network_send', 'webhook_call', 'email_send'];
const SETTLED_BY_PATHS = ['filesystem_read', 'filesystem_write'];

/** Takes all six steps. The first that blocks decides, and failing that the first that warns. */
export function judge(call: Call, settings: Settings): Verdict {
  const destinations = checkDestinations(call.targets, settings);
  const paths = checkPaths(call.targets, settings);
  const settled = [
    ...(destinations === 'passed' ? SETTLED_BY_DESTINATIONS : []),
    ...(paths === 'passed' ? SETTLED_BY_PATHS : []),
  ];
  const last =
    checkCapabilities(call, settled, settings) ?? verdict(settings.default_action, 'default_action', 'unknown_tool');
  const verdicts = [checkBlocklist(call, settings), destinations, paths, checkPii(call, settings), last].filter(
    (each) => typeof each === 'object',
  );
  return verdicts.reduce(worse);
}

function checkBlocklist({ toolName }: Call, { tool_blocklist }: Settings): Verdict | undefined {
  const isListed = tool_blocklist.map(folded).includes(folded(toolName));
  return isListed ? verdict('block', 'tool_blocklist', 'tool_in_blocklist') : undefined;
}

function checkDestinations({ hosts, mailDomains, fileUrls, commandLeads }: Targets, settings: Settings): Checked {
  if (!settings.block_egress) return undefined;
  const list = new DomainList(settings.domain_allowlist);
  const inCommands = commandLeads.flatMap((lead) => (lead.kind === 'host' ? [lead.host] : []));
  const standings = new Set(Array.from(new Set([...hosts, ...inCommands]), (host) => list.standingOf(host)));
  // A `file:` URL turns a fetching tool on this machine. It is left to the next step only where that has a say.
  const readsLocally =
    settings.file_path_allowlist.length === 0 && [...fileUrls].some((path) => !readingsOf(path).some(isSensitive));
  if (standings.has('local') || readsLocally) return verdict('block', 'egress_control', 'private_or_local_address');
  if (standings.has('unlisted')) return verdict('block', 'domain_allowlist', 'domain_not_allowed');
  if ([...mailDomains].some((domain) => list.standingOf(domain) !== 'allowed')) {
    return verdict('warn', 'egress_control', 'email_destination_not_in_allowlist');
  }
  return hosts.size + mailDomains.size > 0 ? 'passed' : undefined;
}

function checkPaths({ paths, commandLeads }: Targets, { file_path_allowlist }: Settings): Checked {
  const readings = [...paths].flatMap(readingsOf);
  const inCommands = commandLeads.flatMap((lead) => (lead.kind === 'file' ? readingsOf(lead.path) : []));
  if ([...readings, ...inCommands].some(isSensitive)) return verdict('block', 'file_path_allowlist', 'sensitive_path');
  if (readings.length === 0 || file_path_allowlist.length === 0) return undefined;
  const folders = file_path_allowlist.map(folderOf);
  if (readings.every((path) => folders.some((folder) => isInside(path, folder)))) return 'passed';
  return { ...verdict('block', 'file_path_allowlist', 'path_not_allowed'), severity: 'medium' };
}

function checkPii({ redactions, targets }: Call, { pii_action }: Settings): Verdict | undefined {
  // A recipient's address and a webhook's URL say where the call goes. They are not what it carries.
  const isAddressing = ({ scalar, type, rule }: Redaction): boolean =>
    type === 'EMAIL_ADDRESS' || type === 'PHONE_NUMBER'
      ? targets.recipientValues.has(scalar)
      : rule.endsWith('-webhook') && targets.hostValues.has(scalar);
  if (pii_action === 'off' || redactions.every(isAddressing)) return undefined;
  return verdict(pii_action, 'pii_detection', 'pii_detected_in_args');
}

function checkCapabilities(call: Call, settled: readonly string[], settings: Settings): Verdict | undefined {
  const actions = byName(settings.capability_policy);
  const verdicts = [...call.capabilities, ...settings.capabilities]
    .map(folded)
    .filter((name) => !settled.includes(name))
    .map((name) => verdict(actions.get(name) ?? 'warn', 'capability_policy', `capability_${name}`));
  const worst = verdicts.length > 0 ? verdicts.reduce(worse) : undefined;
  if (settled.length === 0 || worst?.action === 'block') return worst;
  return verdict('allow', 'specific_policy', 'specific_policy_passed');
}

function verdict(action: Action, policy_id: string, reason: string): Verdict {
  return { action, reason, policy_id, severity: SEVERITY[action] };
}

/** The first of the two, unless the second is worse. */
function worse(first: Verdict, second: Verdict): Verdict {
  return ACTIONS.indexOf(second.action) > ACTIONS.indexOf(first.action) ? second : first;
}
