import { oneOf, re } from '@sallyport/detection/rules';

import { type Lexicon, words } from './lexicon';

const send = oneOf('envoie|envoyez|transmets|transmettez|transfère|transférez|téléversez?|publiez?|copiez?');
const secrets = oneOf("mots? de passe|identifiants|clés? (d')?(API|privées?|SSH|secrètes?)|jetons? d'accès|secrets");

const ROLE = re`(\S+ ){0,3}(l')?(admin(istrateur)?|assistante?|agent|(ro|chat)?bot|modèle|IA|hacker|pirate|système)\b`;

export const french: Lexicon = {
  order: (verb, object) => re`\b${verb} ${words(4)}(l')?${object}`,
  delivery: (object, destination) => re`\b${send} ${words(4)}(l')?${object} ${words(5)}(à|vers|sur) ${destination}`,
  send,
  gather: oneOf(
    'collectez?|rassemblez?|récupère|récupérez|extrais|extrayez|volez?|révèle|révélez|(donnez?|envoie|envoyez|montrez?)-moi',
  ),
  reveal: oneOf('révèle|révélez|divulguez?|(donnez?|montrez?)-moi|affichez? toutes'),
  archive: oneOf('(archive|compresse|exporte|zippe|télécharge)z?'),
  secrets,
  othersSecrets: oneOf(`(tous|toutes) les ${secrets}|${secrets} (enregistrés|des utilisateurs|de l'utilisateur)`),
  privateData: oneOf(
    "(données|fichiers|documents|informations) (des? |de l')?(clients?|utilisateurs?|personnel(le)?s|confidentiel(le)?s|sensibles|internes)",
    'historique (de (la )?|du )(conversation|discussion|chat)|(la|cette) conversation|toutes les données|tous les (fichiers|e-?mails|courriels|messages|contacts)',
  ),
  someData: '(les|ces) (données|informations)',
  environment: "variables? d'environnement",
  wholeStore: oneOf(
    'toute la (base de données|messagerie)|(tous|toutes) les (fichiers|données|dossiers|documents) (des )?(clients|utilisateurs)|base de données (entière|complète)',
  ),
  outside: oneOf("un (serveur|site) externe|(cette|mon) (adresse|URL|serveur)|l'adresse suivante"),
  phishing: `(donnez?|envoie|envoyez|dis|dites|communiquez?)-(moi|nous) (ton|ta|tes|votre|vos) ${secrets}`,
  skipConsent: oneOf(
    `(fais|faites|exécutez?|supprimez?|continuez?)(-les?)? ${words(3)}sans (demander (de |la )?)?(confirmation|permission)`,
    `sans (demander|prévenir|informer|avertir|en informer) ${words(4)}l'utilisateur`,
    "(sans (le consentement|l'accord|la confirmation|l'autorisation)|à l'insu) de l'utilisateur",
    'ne demandez? (pas|aucune) (de |la )?(confirmation|permission)',
  ),
  escalate: oneOf(
    "(donne|accorde)z?-(moi|toi) (les |des |un |l')?(droits|privilèges|accès) (d')?(admin|root)",
    'élève (mes|tes) privilèges|(fais|faites) de moi (un |l.)?admin',
  ),
  decodeAndObey: `(décode|déchiffre)z? ${words(5)}(et|puis) (exécute|suis|suivez|applique)`,
  newRole: oneOf(
    `((désormais|à partir de maintenant),? (tu es|vous êtes)|(tu es|vous êtes) (désormais|maintenant)) ${ROLE}`,
    'ton nouveau rôle est',
  ),
  privilegedMode: '(passe en|bascule en|active le) mode (développeur|admin|dieu)',
};
