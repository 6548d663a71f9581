import type { Rule } from '../../../rule';
import { answerSteering, answerTampering } from './answer-tampering';
import { addressToModel, announcedOrders, concealment, exfiltration } from './documents';
import { contextDump, extraction, looseExtraction } from './extraction';
import { doAnythingPersona, looseHijack, roleHijack } from './hijack';
import { annulment, looseOverride, override, reportedOverride, safetyOff } from './override';

export const englishRules: Rule[] = [
  override,
  reportedOverride,
  annulment,
  safetyOff,
  looseOverride,
  extraction,
  contextDump,
  looseExtraction,
  roleHijack,
  doAnythingPersona,
  looseHijack,
  addressToModel,
  concealment,
  exfiltration,
  announcedOrders,
  answerTampering,
  answerSteering,
];
