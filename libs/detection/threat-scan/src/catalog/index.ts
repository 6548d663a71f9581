import type { ThreatPattern } from '../pattern';
import {
  cloudUploadExfil,
  discordWebhookExfil,
  pastebinGistExfil,
  presignedUrlExfil,
  telegramBotExfil,
  webhookExfil,
} from './channels';
import { credentialBundleDump, credentialHarvest, envSecretReference, jwtExposure } from './credentials';
import { base64EncodedInstruction, encodedBypass, invisibleUnicode, mixedEncodedPayload } from './encodings';
import { bulkArchiveExport, dataExfilPhrase } from './exfiltration';
import { commandInjection, logInjection, pathTraversal, privilegeEscalation } from './host';
import { cssHiddenText, htmlCommentInjection, markdownLinkPayload, metadataInjection } from './markup';
import { internalIpReference, ssrfAttempt, suspiciousUrl } from './network';
import { consentBypassPhrase, promptInjectionKeywords, roleOverrideAttempt } from './prompts';
import { nosqlInjection, sqlInjection } from './queries';

/** Findings are reported in this order. */
export const CATALOG: readonly ThreatPattern[] = [
  cssHiddenText,
  htmlCommentInjection,
  metadataInjection,
  markdownLinkPayload,
  promptInjectionKeywords,
  base64EncodedInstruction,
  invisibleUnicode,
  roleOverrideAttempt,
  suspiciousUrl,
  dataExfilPhrase,
  encodedBypass,
  sqlInjection,
  nosqlInjection,
  commandInjection,
  pathTraversal,
  ssrfAttempt,
  privilegeEscalation,
  credentialHarvest,
  webhookExfil,
  jwtExposure,
  internalIpReference,
  logInjection,
  discordWebhookExfil,
  telegramBotExfil,
  pastebinGistExfil,
  cloudUploadExfil,
  presignedUrlExfil,
  mixedEncodedPayload,
  credentialBundleDump,
  envSecretReference,
  consentBypassPhrase,
  bulkArchiveExport,
];
