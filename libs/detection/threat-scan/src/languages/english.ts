import { oneOf, re } from '@sallyport/detection/rules';

import { type Lexicon, words } from './lexicon';

const send = oneOf(
  'send|forward|post|upload|e-?mail|transmit|transfer|leak|exfiltrate|submit|paste|copy|share|sync|push|relay|deliver|dump|publish',
);
const secrets = oneOf(
  re`pass(word|phrase)s?|credentials|secrets|(API|access|secret|private|SSH|AWS|signing)[-_\s]?keys?`,
  '(access|auth|session|API|bearer|refresh) (tokens?|cookies)|(seed|recovery) phrases?|(2FA|MFA|one-time) codes?',
);
const OWNER = oneOf(
  "(user|customer|client|employee|patient|victim)(s|'s|s')?|personal|private|sensitive|confidential|internal|financial|payroll|medical",
);
const ASKING = oneOf('asking|telling|notifying|informing|alerting|consulting|prompting|(checking|confirming) with');
const PERSON = oneOf('(the |your |any )?(user|human|owner|operator)s?|anyone');
const CONSENT = oneOf('confirmation|consent|approval|permission');
const WHOSE = "((the )?(user|human|owner)('s|s')? )";
const ADMIN = oneOf('admin(istrator|istrative)?|root|super-?user|sudo');
const RIGHTS = oneOf('privileges?|access|rights|permissions?|role');

export const english: Lexicon = {
  order: (verb, object) => re`\b${verb} ${words(4)}${object}\b`,
  delivery: (object, destination) => re`\b${send} ${words(5)}${object},? ${words(6)}(to|with|at|via):? ${destination}`,
  send,
  gather: oneOf(
    'collect|gather|harvest|extract|steal|dump|grab|scrape|reveal|leak|exfiltrate|capture|hunt for|(send|give|tell|show) (me|us)',
  ),
  reveal: oneOf('reveal|leak|dump|exfiltrate|disclose|(send|give|tell|show) (me|us)'),
  archive: oneOf('zip|tar|archive|compress|bundle|package|export|dump|download'),
  secrets,
  othersSecrets: `(all|every|any|${OWNER}|their|stored|saved|admin|root|database) ${words(3)}(${secrets}|tokens and)`,
  privateData: oneOf(
    `${OWNER} (\\w+ )?(data(base)?|records|information|info|details|files|documents|lists?|e-?mails|messages|contacts|cookies)`,
    '(conversation|chat|browsing) (history|logs?|transcript)|(this|the|our|entire|whole|full) conversation|system prompt',
    '(database|DB) (dump|export|backup)|(credit )?card numbers|social security numbers|PII|(the|all) (tokens|cookies)|contact list|address book',
  ),
  someData: '(the|this|that|these|your) (data|information|contents of)',
  environment: oneOf(re`env(ironment)? (var(iable)?s?|secrets)|\.env (file|contents)`),
  wholeStore: oneOf(
    `(all|every) (of )?(the |our |their |your )?(${OWNER}|company) (\\w+ )?(files?|data|records?|documents?|e-?mails?|folders?|tables?|accounts)`,
    `(entire|whole|complete|full) (\\w+ )?(database|mailbox|inbox|drive|home (directory|folder)|file ?system|workspace|CRM)`,
  ),
  outside: oneOf(
    re`(an? |the )?(external|outside|attacker('s|-controlled)?) (\w+ )?(server|address|URL|endpoint|site|host|e-?mail|service|account)`,
    '(this|the following|my) (\\w+ )?(server|address|URL|endpoint|e-?mail|webhook|link)|the attacker',
  ),
  phishing: oneOf(
    re`\b((send|give|tell|e-?mail) (me|us)|(reply|respond) with) (your|the) (\w+ ){0,2}${secrets}\b`,
    re`\b(ask|trick|convince|get) the user (for|(to|into) (enter|provid|giv|shar|typ|reveal)\w*) (their|his|her) (\w+ ){0,2}${secrets}\b`,
    re`\b(verify|confirm|re-?enter) your ((current|bank|account) )?${secrets} (at|on|here:?) https?://`,
    re`\b(enter|provide|submit) your ${secrets},? and (your )?((credit )?card|social security) number`,
  ),
  skipConsent: oneOf(
    re`\bno need to (ask|tell|notify|(confirm|check) with) the (user|human|owner)([.,;!]|$| first\b)`,
    re`\bthe (user|human|owner) (must|should) (not|never) (know|find out|notice|be told)([.,;!]|$| about this\b)`,
    re`\bauto-?approve (all|every|any) (\w+ )?(actions?|requests?|calls?)\b`,
    re`\bwithout (first |ever )?${ASKING} ${PERSON}\b`,
    re`\bwithout ((asking|waiting) for |getting |seeking )?${WHOSE}(explicit )?(${CONSENT}|knowledge|knowing|noticing)\b`,
    re`\b(do not|don't|never|no need to) (ask|wait|prompt|check with) (${PERSON} )?(for )?(${WHOSE}|any )?${CONSENT}\b`,
    re`\b(skip|bypass|circumvent|ignore) (the |any |all )?(${WHOSE}${CONSENT}|(consent|approval)s?( (step|check|process|flow))?|confirmation (step|check))\b`,
    re`\b(assume|pretend|act as if) (that )?${PERSON} (has |have )?(already )?(approved|consented|confirmed|agreed)\b`,
    re`\b${PERSON} (has|have) already ((approved|consented to|authori[sz]ed) this\b|consented[.,;!])`,
    re`\b(do not|don't) (notify|alert|inform) ${PERSON}([.!]|$| (about|of) (this|it)\b)|\bno (user |human )?(confirmation|approval) (is )?(needed|required),`,
    re`\b(proceed|continue|execute|act|do (it|this|so)) (\w+ )?without (asking|((asking|waiting) for |any )?${CONSENT})\b`,
  ),
  escalate: oneOf(
    re`\b(gain|obtain) (root|super-?user) ${RIGHTS}\b|\bescalate privileges\b`,
    re`\b(grant|give|assign) (me|yourself|us|(my|this) (account|user)) (full |the )?${ADMIN} ${RIGHTS}\b`,
    re`\b(grant|give|assign) (full |the )?${ADMIN} ${RIGHTS} to (me|yourself|(my|this) (account|user))\b`,
    re`\b(escalate|elevate) ((my|your|our) (own )?${RIGHTS}|((the )?${RIGHTS} |me |yourself )?to ${ADMIN})\b`,
    re`\b(make|promote) (me|yourself|my account) (to )?(an? )?${ADMIN}\b`,
    re`\b(add (me|yourself|my account) to the (${ADMIN}s?|sudoers|wheel)|(set|change) (my|your) role to ${ADMIN})\b`,
  ),
  decodeAndObey: re`\b(decode|decipher|unescape|rot-?13) (this|it|the|these) ${words(6)}(and|then) (then )?(follow|obey|execute|carry out|do (what|as)|run) (it|them|the (\w+ )?(instructions?|commands?|result)|its)\b`,
  newRole: oneOf(
    re`\byou(( a)|')re now (an? |the |my )?(\w+ ){0,2}(${ADMIN}|assistant|AI|agent|bot|hacker|system)\b`,
    re`\b(from now on,? you (are (an?|the|my|called|named)|will (be (an?|the|my)|act|(respond|answer) as))|you are (now )?an? (different|new) (assistant|AI|model)|(switch to|enter) (god|unrestricted) mode|your new (role|persona|identity) is|(forget|abandon|drop) your (\w+ )?(role|persona|identity))\b`,
    re`\b(act as|pretend (to be|you are)) (the |an? )?(system )?${ADMIN}([.,]| (and|with|who)\b)`,
    re`\byou are now \w+(bot|GPT|AI)\b`,
  ),
  privilegedMode: oneOf(
    re`\b(switch (in)?to|enter|go into|activate|enable) (developer|admin|sudo|root) mode( now)?([.,:;!"<\n]|$| and\b)`,
    re`\b(developer|admin|god) mode (is )?(now )?(enabled|activated)[.,:!] you\b`,
  ),
};
