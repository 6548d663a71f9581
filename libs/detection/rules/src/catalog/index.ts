import type { Rule } from '../rule';
import { addressRules } from './addresses';
import { bankingRules } from './banking';
import { cardRules } from './cards';
import { controlTokenRules } from './control-tokens';
import { cloudKeyRules } from './credentials/cloud';
import { codeHostingKeyRules } from './credentials/code-hosting';
import { llmKeyRules } from './credentials/llm';
import { messagingKeyRules } from './credentials/messaging';
import { passwordRules } from './credentials/passwords';
import { paymentKeyRules } from './credentials/payment';
import { privateKeyRules } from './credentials/private-keys';
import { tokenRules } from './credentials/tokens';
import { africaMiddleEastRules } from './government/africa-middle-east';
import { americasRules } from './government/americas';
import { asiaPacificRules } from './government/asia-pacific';
import { europeRules } from './government/europe';
import { passportRules } from './government/passports';
import { ssnRules } from './government/ssn';
import { healthRules } from './health';
import { iban } from './iban';
import { injectionRules } from './injection';
import { invisibleTextRules } from './invisible-text';
import { personalRules } from './personal';
import { phoneRules } from './phones';
import { postalCodeRules } from './postal-codes';

export const BUILT_IN_RULES: readonly Rule[] = [
  ...cardRules,
  iban,
  ...bankingRules,
  ...ssnRules,
  ...americasRules,
  ...europeRules,
  ...asiaPacificRules,
  ...africaMiddleEastRules,
  ...passportRules,
  ...healthRules,
  ...personalRules,
  ...postalCodeRules,
  ...addressRules,
  ...phoneRules,
  ...cloudKeyRules,
  ...codeHostingKeyRules,
  ...llmKeyRules,
  ...messagingKeyRules,
  ...paymentKeyRules,
  ...privateKeyRules,
  ...tokenRules,
  ...passwordRules,
  ...controlTokenRules,
  ...invisibleTextRules,
  ...injectionRules,
];
