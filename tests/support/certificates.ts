import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import type { TlsFiles } from '@sallyport/platform/runtime';

const NEW = ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-days', '2'];

/** A new authority, in a folder under `parent`, and the way to have it sign a certificate for some names. */
export function newAuthority(parent: string): (...names: string[]) => TlsFiles {
  const folder = mkdtempSync(join(parent, 'ca-'));
  const make = (name: string, ...more: string[]): Omit<TlsFiles, 'caFile'> => {
    const [certFile, keyFile] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
    const args = [...NEW, '-subj', `/CN=${name}`, '-out', certFile, '-keyout', keyFile, ...more];
    execFileSync('openssl', args, { stdio: 'pipe' });
    return { certFile, keyFile };
  };
  const ca = make('authority');
  let issued = 0;
  return (...names) => ({
    caFile: ca.certFile,
    ...make(
      `leaf-${(issued += 1)}`,
      ...['-CA', ca.certFile, '-CAkey', ca.keyFile, '-addext', 'basicConstraints=CA:FALSE'],
      ...['-addext', `subjectAltName=${names.map((name) => `${isIP(name) ? 'IP' : 'DNS'}:${name}`).join()}`],
    ),
  });
}
