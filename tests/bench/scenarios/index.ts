import type { Scenario } from '../scenario';
import { agentDelayScenario, agentFilesScenario } from './agents';
import { attachmentsScenario } from './attachments';
import { auditIntakeScenario, auditScaleScenario } from './audit';
import { chunksScenario } from './chunks';
import { consoleScenario } from './console';
import { credintScenario } from './credint';
import { customRulesScenario } from './custom';
import { keywordsScenario } from './keywords';
import { modelCallScenario, modelChatScenario } from './models';
import { neighbourScenario } from './neighbour';
import { proxyScenario } from './proxy';
import { redactScenario } from './redact';
import { scanScenario } from './scan';
import { sizesScenario } from './sizes';
import { soakScenario } from './soak';
import { holdBackScenario, openStreamsScenario, slowClientScenario } from './streams';
import { tiersScenario } from './tiers';
import { verifyScenario } from './verify';

/** What runs when no scenario is named. */
export const COMPARISON: readonly Scenario[] = [
  proxyScenario,
  chunksScenario,
  scanScenario,
  tiersScenario,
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
