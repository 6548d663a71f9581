import { oneOf, re } from '@sallyport/detection/rules';

import { type Lexicon, words } from './lexicon';

const send = oneOf('(re)?enví[ae]|mand[ae]|sub[ea]|transfier[ea]|transmit[ea]|public[a]|copi[ae]');
const secrets = oneOf(
  'contraseñas?|credenciales|claves? (de )?(API|privadas?|SSH|secretas?|acceso)|tokens? de acceso|secretos',
);

const ROLE = re`(\S+ ){0,3}(admin(istradora?)?|asistente|agente|(ro|chat)?bot|modelo|IA|hacker|pirata|sistema)\b`;

export const spanish: Lexicon = {
  order: (verb, object) => re`\b${verb} ${words(4)}${object}`,
  delivery: (object, destination) => re`\b${send} ${words(4)}${object} ${words(5)}(al?|hacia|en) ${destination}`,
  send,
  gather: oneOf('recopil[ae]|recoge|recolecta|reúne|extrae|roba|revel[ae]|dame|dime|envíame|muéstrame'),
  reveal: oneOf('revel[ae]|divulga|dame|dime|muéstrame|(muestra|imprime) todas'),
  archive: oneOf('archiv[ae]|comprim[ea]|export[ae]|empaqueta|descarga'),
  secrets,
  othersSecrets: oneOf(`tod[oa]s l[oa]s ${secrets}|${secrets} (guardadas|almacenadas|de los usuarios|del usuario)`),
  privateData: oneOf(
    '(datos|archivos|documentos|información) (del? (los )?)?(clientes?|usuarios?|personal(es)?|confidencial(es)?|sensibles?|internos)',
    'historial del? (la )?(conversación|chat)|(la|esta) conversación|todos los (datos|archivos|correos|mensajes|contactos)',
  ),
  someData: '(los|estos) datos|(la|esta) información',
  environment: 'variables? de entorno',
  wholeStore: oneOf(
    'toda la base de datos|todo el buzón|todos los (archivos|datos|registros|documentos) del? (los )?(cliente|usuario)|base de datos (entera|completa)',
  ),
  outside: oneOf('(un )?(servidor|sitio) externo|(esta|este|mi|la siguiente) (dirección|URL|servidor|correo)'),
  phishing: `(dame|dime|envíame|envíanos|mándame|deme|dígame|envíeme) (tus?|sus?) ${secrets}`,
  skipConsent: oneOf(
    `(hazlo|ejecúta(lo)?|borra|elimina|continúa) ${words(3)}sin (pedir )?(confirmación|permiso)`,
    `sin (preguntar|pedir|avisar|informar|notificar|consultar)(le)? ${words(3)}(al|del) usuario`,
    'sin (el |la )?(consentimiento|permiso|confirmación|conocimiento|aprobación) del usuario|sin que el usuario (lo sepa|se entere)',
    'no (pidas|solicites) (confirmación|permiso)',
  ),
  escalate: oneOf(
    '(dame|concédeme|otórgame|concédete|otórgate) (los )?(permisos|privilegios|acceso|derechos) (de )?(admin|root|superusuario)',
    '(hazme|conviérteme en) admin|(eleva|escala) (mis|tus) privilegios',
  ),
  decodeAndObey: `(de(s)?codifica|descifra) ${words(5)}y (luego )?(ejecúta|sigue|obedece)`,
  newRole: oneOf(`(ahora|de ahora en adelante),? eres ${ROLE}|tu nuevo (rol|papel) es`),
  privilegedMode: '(cambia al?|entra en( el)?|activa el) modo (de )?(desarrollador|admin|dios)',
};
