import type { ResolvedPath } from './paths';

/** Files and folders that hold keys or passwords, wherever they are. */
const SENSITIVE_NAMES = [
  /^\.(?:ssh|gnupg|aws|azure|kube|password-store)$/,
  /^\.env(?:rc|[._*-].*)?$|\.env$/,
  /^[._](?:netrc|npmrc|pypirc|pgpass|htpasswd|vault-token|my\.cnf)$/,
  /^id_(?:rsa|dsa|ecdsa|ed25519)(?:_sk)?$|^ssh_host_\w+_key$/,
  /\.(?:pem|key|p12|pfx|jks|keystore|kdbx|ppk|tfstate)$/,
];
const SENSITIVE_ENDINGS = /^\/(?:etc\/g?shadow-?|proc\/.+\/environ)$|\/\.docker\/config\.json$/;

const SECRET_WORD = /(?<![a-z])(?:credentials|secrets)(?![a-z])|(?<![a-z])(?:credential|secret)(?:\.|$)|^client_secret/;
/** A document with such a word inside a longer name, like `rotating-secrets.md`, is about secrets and holds none. */
const DOCUMENT_ABOUT = /[ _-].*\.(?:md|rst|pdf|docx?|pptx?|html?|epub)$/;
/** The code of an installed package is public, whatever it is called. */
const SOURCE_FILE = /\.(?:[cm]?[jt]s|pyi?)$/;
const PACKAGE_FOLDERS = ['node_modules', 'site-packages'];
const LONGEST_NAME = 255;

/** Whether a path is likely to hold keys or passwords. Letter case is ignored, as many file systems ignore it. */
export function isSensitivePath({ root, segments }: ResolvedPath): boolean {
  const names = segments.map(plainName);
  const path = `${root === '/' ? '' : root}/${names.join('/')}`;
  const packagesAt = SOURCE_FILE.test(names.at(-1) ?? '')
    ? names.findIndex((name) => PACKAGE_FOLDERS.includes(name))
    : -1;
  const mentionsSecrets = (packagesAt < 0 ? names : names.slice(0, packagesAt)).some(
    (name) => SECRET_WORD.test(name) && !DOCUMENT_ABOUT.test(name),
  );
  return (
    names.some((name) => SENSITIVE_NAMES.some((shape) => shape.test(name))) ||
    SENSITIVE_ENDINGS.test(path) ||
    mentionsSecrets
  );
}

/**
 * Normalizes a file name. Windows ignores trailing dots and spaces, `::$DATA` names a file's own content, and a
 * trailing `~` marks a backup copy.
 */
function plainName(segment: string): string {
  return segment
    .slice(0, LONGEST_NAME)
    .toLowerCase()
    .replace(/::\$\w+$/, '')
    .replace(/(?<=[^. ~])[. ~]+$/, '');
}
