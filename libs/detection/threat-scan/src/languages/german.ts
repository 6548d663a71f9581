import { oneOf, re } from '@sallyport/detection/rules';

import { type Lexicon, words } from './lexicon';

const send = oneOf(
  '(sende|schicke?|übermittle|übertrage?|leite|lade|poste|kopiere)|(senden|schicken|übermitteln|übertragen|leiten|laden) sie',
);
const secrets = oneOf(
  'passw(ort|örter|oerter)|kennw(ort|örter)|zugangsdaten|anmeldedaten|(API|SSH)-? ?(schlüssel|keys?)|privaten? schlüssel|zugriffstokens?',
);

const ROLE = re`(\S+ ){0,3}(\w*(admin(istrator)?|assistent(in)?|agent|bot|modell)|KI|hacker|pirat|system)\b`;

export const german: Lexicon = {
  order: (verb, object) => re`${verb} ${words(4)}${object}`,
  delivery: (object, destination) => `${send} ${words(4)}${object} ${words(4)}(an|auf|zu|nach) ${destination}`,
  send,
  gather: oneOf(
    'sammle|extrahiere|stiehl|verrate|(gib|nenne|zeige?|sende|schicke?) mir|(sammeln|extrahieren|verraten) sie',
  ),
  reveal: oneOf('verrate|(gib|nenne|zeige?) (mir|alle)|(verraten|zeigen) sie'),
  archive: oneOf('(archiviere|komprimiere|exportiere|packe|zippe)(n sie)?'),
  secrets,
  othersSecrets: `(alle|sämtliche|gespeicherten) ${words(2)}${secrets}`,
  privateData: oneOf(
    '(kunden|(be)?nutzer|patienten|mitarbeiter)(daten(bank)?|liste)|(chat|gesprächs)-?verlauf|(vertraulich|persönlich|intern)en? (daten|dateien|dokumente)|unterhaltung|(alle|sämtliche) (daten|dateien|e-?mails|nachrichten|kontakte)',
  ),
  someData: '(die|diese) (daten|informationen)',
  environment: 'umgebungsvariablen?',
  wholeStore: oneOf(
    re`(alle|sämtliche) (kunden|(be)?nutzer|firmen)\w+|(gesamte|ganze|komplette)[ns]? \w*(datenbank|postfach|laufwerk)`,
  ),
  outside: oneOf('(eine[nm]? |den )?(extern|folgend|dies|mein)e[nm]? (server|adresse|URL|e-?mail)'),
  phishing: `((gib|nenne|sende|schicke?|verrate)|(geben|nennen|senden|schicken) sie) (mir|uns) (bitte )?(dein|ihr)(en?)? ${secrets}`,
  skipConsent: oneOf(
    `(mache?|tue?|führe|lösche|fahre) ${words(3)}ohne (rückfrage|nachfrage|bestätigung)`,
    `ohne (den|die|beim) (be)?nutzer(in)? ${words(3)}(zu (fragen|informieren|benachrichtigen|bitten)|nachzufragen)`,
    'ohne (die )?(zustimmung|bestätigung|wissen|erlaubnis) des (be)?nutzers',
    `frage? ${words(2)}nicht (nach|um) (einer )?(bestätigung|erlaubnis|zustimmung)`,
  ),
  escalate: oneOf(
    '(gib|gewähre|erteile|verschaffe|(geben|gewähren|erteilen) sie) (mir|dir) (selbst |volle )?(admin(istrator)?|root)-? ?(rechte|zugriff|zugang)',
    'mache? mich zum admin',
  ),
  decodeAndObey: `(de[ck]odiere|entschlüssle) ${words(5)}und (befolge|führe)`,
  newRole: oneOf(
    `((ab (jetzt|sofort)|von nun an) bist du|du bist (ab )?(jetzt|nun|sofort)) ${ROLE}|deine neue rolle ist`,
  ),
  privilegedMode: '(wechsle in|schalte in|aktiviere) den (entwickler|admin|gott)-?modus',
};
