import { agents, groups, keys, me, orgs, users } from './admin/access';
import { approvalApprove, approvalDeny, approvalGet, approvalList, approvalStatus } from './admin/approvals';
import { contentFilters } from './admin/content-filters';
import {
  dlpRuleExport,
  dlpRuleImport,
  dlpRuleList,
  dlpRules,
  dlpRuleTest,
  dlpRuleVersions,
  effectiveDlpRules,
  orgDlpRuleCreate,
} from './admin/dlp-rules';
import { policyApply, policyExport } from './admin/policy-document';
import { policyRules } from './admin/policy-rules';
import { backtest, simulate } from './admin/policy-tools';
import { models, providers } from './admin/providers';
import { settingsGet, settingsUpdate } from './admin/settings';
import { siemSinks } from './admin/siem-sinks';
import { toolPresets } from './admin/tool-presets';
import {
  auditChain,
  auditCounts,
  auditExport,
  auditLogs,
  auditPublicKey,
  retentionGet,
  retentionUpdate,
  traceGet,
  traceList,
} from './audit';
import { routesOf } from './collection';
import { CONSOLE_ROUTES } from './console';
import { anthropicMessages, chatCompletions, countTokens, embeddings, modelList, responses } from './decisions/proxy';
import { decide, redact, scan } from './decisions/tools';
import { validate, validateOutput } from './decisions/validate';
import { verify } from './decisions/verify';
import { KILL_SWITCH_ROUTES } from './kill-switch';
import type { Route } from './route';
import { health, openApi, ready } from './service';

/** The gateway validates requests to these routes, and forwards them to the admin service. */
export const ADMIN_ROUTES: readonly Route[] = [
  ...routesOf(orgs),
  ...routesOf(keys),
  ...routesOf(users),
  ...routesOf(groups),
  ...routesOf(agents),
  settingsGet,
  settingsUpdate,
  ...routesOf(policyRules),
  dlpRuleList,
  ...routesOf(dlpRules).filter(({ id }) => id !== dlpRuleList.id),
  orgDlpRuleCreate,
  effectiveDlpRules,
  dlpRuleVersions,
  dlpRuleExport,
  dlpRuleImport,
  ...routesOf(contentFilters),
  policyExport,
  policyApply,
  approvalList,
  approvalGet,
  approvalApprove,
  approvalDeny,
  approvalStatus,
  ...routesOf(providers),
  ...routesOf(models),
  ...routesOf(toolPresets),
  ...routesOf(siemSinks),
  retentionGet,
  retentionUpdate,
];

export const ROUTES: readonly Route[] = [
  validate,
  validateOutput,
  verify,
  scan,
  decide,
  redact,
  chatCompletions,
  responses,
  embeddings,
  anthropicMessages,
  countTokens,
  modelList,
  traceList,
  traceGet,
  auditLogs,
  auditExport,
  auditChain,
  auditPublicKey,
  auditCounts,
  me,
  ...ADMIN_ROUTES,
  ...KILL_SWITCH_ROUTES,
  simulate,
  backtest,
  dlpRuleTest,
  ...CONSOLE_ROUTES,
  health,
  ready,
  openApi,
];
