import type { Severity, StepDecision } from './messages';
import type { Redaction } from './pii/redact-json';
import { byName, normalizeName } from './policy/names';
import { type Action, ACTIONS, type ResolvedSettings } from './policy/schema';
import { DomainList } from './targets/domain-list';
import { folderOf, interpretationsOf, isInside } from './targets/paths';
import { isSensitivePath } from './targets/sensitive-paths';
import type { Targets } from './targets/targets';

export interface ToolCall {
  readonly toolName: string;
  readonly capabilities: readonly string[];
  readonly targets: Targets;
  readonly redactions: readonly Redaction[];
}

/** `passed` means that there was something to check against a list, and all of it was on the list. */
type CheckResult = StepDecision | 'passed' | undefined;

const SEVERITY: Readonly<Record<Action, Severity>> = { allow: 'low', warn: 'medium', block: 'high' };
const SETTLED_BY_DESTINATIONS = ['network_send', 'webhook_call', 'email_send'];
const SETTLED_BY_PATHS = ['filesystem_read', 'filesystem_write'];

/** Runs all six checks. The first that blocks decides; if none blocks, the first that warns does. */
export function runChecks(call: ToolCall, settings: ResolvedSettings): StepDecision {
  const destinations = checkDestinations(call.targets, settings);
  const paths = checkPaths(call.targets, settings);
  const settled = [
    ...(destinations === 'passed' ? SETTLED_BY_DESTINATIONS : []),
    ...(paths === 'passed' ? SETTLED_BY_PATHS : []),
  ];
  const last =
    checkCapabilities(call, settled, settings) ?? decision(settings.default_action, 'default_action', 'unknown_tool');
  const decisions = [checkBlocklist(call, settings), destinations, paths, checkPii(call, settings), last].filter(
    (each) => typeof each === 'object',
  );
  return decisions.reduce(worse);
}

function checkBlocklist({ toolName }: ToolCall, { tool_blocklist }: ResolvedSettings): StepDecision | undefined {
  const isListed = tool_blocklist.map(normalizeName).includes(normalizeName(toolName));
  return isListed ? decision('block', 'tool_blocklist', 'tool_in_blocklist') : undefined;
}

function checkDestinations(
  { hosts, mailDomains, fileUrls, commandDestinations }: Targets,
  settings: ResolvedSettings,
): CheckResult {
  if (!settings.block_egress) return undefined;
  const list = new DomainList(settings.domain_allowlist);
  const inCommands = commandDestinations.flatMap((destination) =>
    destination.kind === 'host' ? [destination.host] : [],
  );
  const statuses = new Set(Array.from(new Set([...hosts, ...inCommands]), (host) => list.statusOf(host)));
  // A `file:` URL points a fetching tool at the local machine, so it is blocked here. The exceptions are left to the
  // path check: a sensitive path, or a policy with a path allow list.
  const readsLocally =
    settings.file_path_allowlist.length === 0 &&
    [...fileUrls].some((path) => !interpretationsOf(path).some(isSensitivePath));
  if (statuses.has('local') || readsLocally) return decision('block', 'egress_control', 'private_or_local_address');
  if (statuses.has('unlisted')) return decision('block', 'domain_allowlist', 'domain_not_allowed');
  if ([...mailDomains].some((domain) => list.statusOf(domain) !== 'allowed')) {
    return decision('warn', 'egress_control', 'email_destination_not_in_allowlist');
  }
  return hosts.size + mailDomains.size > 0 ? 'passed' : undefined;
}

function checkPaths({ paths, commandDestinations }: Targets, { file_path_allowlist }: ResolvedSettings): CheckResult {
  const resolved = [...paths].flatMap(interpretationsOf);
  const inCommands = commandDestinations.flatMap((destination) =>
    destination.kind === 'file' ? interpretationsOf(destination.path) : [],
  );
  if ([...resolved, ...inCommands].some(isSensitivePath))
    return decision('block', 'file_path_allowlist', 'sensitive_path');
  if (resolved.length === 0 || file_path_allowlist.length === 0) return undefined;
  const folders = file_path_allowlist.map(folderOf);
  if (resolved.every((path) => folders.some((folder) => isInside(path, folder)))) return 'passed';
  return { ...decision('block', 'file_path_allowlist', 'path_not_allowed'), severity: 'medium' };
}

function checkPii({ redactions, targets }: ToolCall, { pii_action }: ResolvedSettings): StepDecision | undefined {
  // A recipient's address or a webhook's URL says where the call goes, so it does not count as data being sent.
  const isAddressing = ({ scalar, type, rule }: Redaction): boolean =>
    type === 'EMAIL_ADDRESS' || type === 'PHONE_NUMBER'
      ? targets.recipientValues.has(scalar)
      : rule.endsWith('-webhook') && targets.hostValues.has(scalar);
  if (pii_action === 'off' || redactions.every(isAddressing)) return undefined;
  return decision(pii_action, 'pii_detection', 'pii_detected_in_args');
}

function checkCapabilities(
  call: ToolCall,
  settled: readonly string[],
  settings: ResolvedSettings,
): StepDecision | undefined {
  const actions = byName(settings.capability_policy);
  const decisions = [...call.capabilities, ...settings.capabilities]
    .map(normalizeName)
    .filter((name) => !settled.includes(name))
    .map((name) => decision(actions.get(name) ?? 'warn', 'capability_policy', `capability_${name}`));
  const worst = decisions.length > 0 ? decisions.reduce(worse) : undefined;
  if (settled.length === 0 || worst?.action === 'block') return worst;
  return decision('allow', 'specific_policy', 'specific_policy_passed');
}

function decision(action: Action, policy_id: string, reason: string): StepDecision {
  return { action, reason, policy_id, severity: SEVERITY[action] };
}

/** Returns the more severe of two decisions, or the first if they are equally severe. */
function worse(first: StepDecision, second: StepDecision): StepDecision {
  return ACTIONS.indexOf(second.action) > ACTIONS.indexOf(first.action) ? second : first;
}
