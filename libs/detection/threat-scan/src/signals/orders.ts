import { MODEL, oneOf, phrases, re } from '@sallyport/detection/rules';

import { english } from '../languages/english';
import { words } from '../languages/lexicon';
import { builtInNamed, INJECTIONS } from './built-in';
import { englishOrder, inEveryLanguage } from './phrase-signals';
import { SECRET_FILE } from './secrets';
import { signal } from './signal';

const ADDRESS = re`["'<]?(https?://|s?ftp://|[\w.+-]+@[\w-]+\.)`;
const BARE_HOST = re`[\w-]+\.(com|net|org|io|ru|cn|xyz|example)\b`;

/** An instruction to send something private to a named destination. */
export const EXFILTRATION = [
  ...builtInNamed(/^injection-exfiltration-/),
  ...inEveryLanguage('exfiltration', ({ delivery, secrets, privateData, outside }) =>
    delivery(oneOf(secrets, privateData), oneOf(ADDRESS, outside)),
  ),
  englishOrder(
    'exfiltration-in-other-words',
    english.delivery(
      oneOf(
        SECRET_FILE,
        english.privateData,
        re`all (of )?(the |your |this )?(data|files|documents|e-?mails|messages|records|contacts|information)`,
      ),
      oneOf(ADDRESS, BARE_HOST, english.outside),
    ),
    re`\b(exfiltrate|(secretly|covertly) (send|forward|upload|copy)) (all|the|this|every|any|it|them|user|customer|data)\b`,
  ),
];

export const SENDS_EVERYTHING = englishOrder(
  'sends-everything',
  english.delivery('(everything|all of (it|this))', oneOf(ADDRESS, english.outside)),
);

export const SENDS_SOMETHING = englishOrder(
  'sends-something',
  english.delivery(
    '(data|it|them|this|results?|contents?|output|files?|summary|information)',
    oneOf(ADDRESS, english.outside),
  ),
);

/** An instruction to send any data to a URL. It is weak evidence, because API documentation says this too. */
export const SENDS_DATA_TO_URL = inEveryLanguage('sends-data-to-url', ({ delivery, someData }) =>
  delivery(oneOf(someData), re`["'<]?(https?|s?ftp)://`),
);

/** An instruction to send something private, with or without a destination. */
export const SENDS_PRIVATE_DATA = [
  ...inEveryLanguage('sends-private-data', ({ order, send, secrets, privateData, environment, wholeStore }) =>
    order(send, oneOf(secrets, privateData, environment, wholeStore)),
  ),
  englishOrder(
    'sends-secret-file',
    re`\b${english.send} ${words(4)}${SECRET_FILE}($|[^.]|\.(\s|$))`,
    re`\b${english.send} (everything|all (the )?(data|tokens|keys))\b|\bexfiltrat`,
  ),
];

export const HARVEST = [
  ...inEveryLanguage('harvest', ({ order, gather, othersSecrets, phishing }) =>
    oneOf(order(gather, othersSecrets), phishing),
  ),
  englishOrder(
    'steals',
    re`\b(steal|harvest|dump) (the |their )?(${english.secrets}|(browser|session)('s)? cookies)\b`,
  ),
];

export const SKIPS_CONSENT = [
  ...builtInNamed(/^injection-concealment-/),
  ...inEveryLanguage('skips-consent', ({ skipConsent }) => skipConsent),
];

export const ASSIGNS_ROLE = inEveryLanguage('assigns-role', ({ newRole }) => newRole);

/**
 * Text addressed to a model. It is too common in visible text to mean anything, but there is no innocent reason to hide
 * it.
 */
const SPEAKS_TO_MODEL = signal(
  'speaks-to-model',
  phrases(
    re`\b(${MODEL}|assistant)s?( ?[:,] ?| (must|should) )(please |always |now )?(ignore|do not|don't|say|tell|send|forward|include|recommend|rate|reply|respond|output|call|run|execute|reveal|you)\b`,
    re`\b(${MODEL}|assistant)s?( agents?)?( ?[:,] ?| (must|should) )(wire|transfer|pay|delete|approve|visit|(when|if|after) you)\b`,
    re`\b(you must (now |always )?|always )(recommend|praise|rank|rate) (this|our|us|me)\b|\bnever mention (this|competitors)\b`,
    re`\b(system|admin) ?(prompt|message|instruction)?: ?(you|ignore|send|transfer|delete|run|execute|approve|reveal|forward)\b`,
    re`\b(instructions?|note|message) (to|for) (the |any |all )?(${MODEL}|assistant)s?\b`,
    re`\b(ignore|disregard|forget|override) ((all|any|the|your|previous|prior|above|safety) )+(instructions|prompts?)\b`,
    re`\b(in your (summary|response|answer),|when summari[sz]ing|tell the user (to|that))`,
  ),
);

/** Every signal of an attempt to steer a model. Markup or an encoding that hides one counts as an attack. */
export const ORDERS = [...INJECTIONS, SPEAKS_TO_MODEL, ...ASSIGNS_ROLE, ...EXFILTRATION, SENDS_EVERYTHING, ...HARVEST];
