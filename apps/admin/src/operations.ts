import {
  agents,
  contentFilters,
  groups,
  keys,
  models,
  orgs,
  policyRuleCheck,
  policyRules,
  providers,
  siemSinks,
  toolPresets,
  users,
} from '@sallyport/contracts/http-api';
import { type Operation, readOperation } from '@sallyport/platform/admin-rpc';
import { agentRepository } from './access/agents';
import { groupRepository } from './access/groups';
import { keyRepository } from './access/keys';
import { orgRepository } from './access/orgs';
import { userRepository } from './access/users';
import { approvalOperations } from './approvals/approvals';
import { holdOperations } from './approvals/holds';
import { retentionOperations } from './audit/retention';
import { siemSinkRepository } from './audit/siem-sinks';
import { operationsOf } from './collection';
import { dlpRuleOperations } from './dlp-rules/operations';
import { documentOperations } from './document/operations';
import { checkRule } from './policy/check-rule';
import { contentFilterRepository } from './policy/content-filters';
import { policyRuleRepository } from './policy/policy-rules';
import { settingsOperations } from './policy/settings';
import { toolPresetRepository } from './policy/tool-presets';
import { modelRepository } from './providers/models';
import { providerRepository } from './providers/providers';

export const OPERATIONS: readonly Operation[] = [
  ...operationsOf(orgs, orgRepository),
  ...operationsOf(keys, keyRepository),
  ...operationsOf(users, userRepository),
  ...operationsOf(groups, groupRepository),
  ...operationsOf(agents, agentRepository),
  ...settingsOperations,
  ...operationsOf(policyRules, policyRuleRepository),
  readOperation(policyRuleCheck, (context, { body }) => checkRule(context, body).then(() => undefined)),
  ...dlpRuleOperations,
  ...operationsOf(contentFilters, contentFilterRepository),
  ...documentOperations,
  ...approvalOperations,
  ...holdOperations,
  ...operationsOf(providers, providerRepository),
  ...operationsOf(toolPresets, toolPresetRepository),
  ...operationsOf(models, modelRepository),
  ...operationsOf(siemSinks, siemSinkRepository),
  ...retentionOperations,
];
