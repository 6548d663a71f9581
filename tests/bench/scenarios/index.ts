import type { Scenario } from '../scenario';
import { agentDelayScenario, agentFilesScenario } from './agents';
import { attachmentsScenario } from './attachments';
import { auditIntakeScenario, auditScaleScenario } from './audit';
import { chunksScenario } from './chunks';
import { consoleScenario } from './console';
import { credintScenario } from './credint';
import { customRulesScenario } from './custom';
import { doubtScenario } from './doubt';
import { idleScenario } from './idle';
import { keywordsScenario } from './keywords';
import { modelCallScenario, modelChatScenario } from './models';
import { neighbourScenario } from './neighbour';
import { overloadScenario } from './overload';
import { proxyScenario } from './proxy';
import { redactScenario } from './redact';
import { scanScenario } from './scan';
import { sizesScenario } from './sizes';
import { soakScenario } from './soak';
import { holdBackScenario, openStreamsScenario, slowClientScenario } from './streams';
import { tiersScenario } from './tiers';
import { toolResultScenario } from './tool-result';
import { verifyScenario } from './verify';

/** The scenarios that measure the default settings. */
export const DEFAULTS: readonly Scenario[] = [
  proxyScenario,
  toolResultScenario,
  overloadScenario,
  doubtScenario,
  tiersScenario,
  idleScenario,
];

/** What runs when no scenario is named. */
export const COMPARISON: readonly Scenario[] = [
  ...DEFAULTS,
  chunksScenario,
  scanScenario,
  sizesScenario,
  customRulesScenario,
  neighbourScenario,
];

export const SCENARIOS: readonly Scenario[] = [
  ...COMPARISON,
  soakScenario,
  keywordsScenario,
  credintScenario,
  redactScenario,
  attachmentsScenario,
  verifyScenario('serve'),
  verifyScenario('mesh'),
  holdBackScenario,
  slowClientScenario,
  openStreamsScenario,
  modelCallScenario,
  modelChatScenario,
  agentFilesScenario,
  agentDelayScenario,
  auditIntakeScenario,
  auditScaleScenario,
  consoleScenario,
];
