import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { checkServerIdentity } from 'node:tls';
import { type ChannelCredentials, experimental, type ServerCredentials } from '@grpc/grpc-js';
import { causeOf, type Logger, StartupError, type TlsFiles } from '@sallyport/platform/runtime';

const REREAD_MS = 10_000;

interface Material {
  readonly caCertificate: Buffer;
  readonly certificate: Buffer;
  readonly privateKey: Buffer;
}

type Listener = (material: Material) => void;

/**
 * A process's certificate and the authority that it trusts, for mutual TLS. Renewed files serve new connections without
 * a restart. Files that are missing or do not fit, as in the middle of a renewal, leave the last good ones in use.
 */
export class Certificates implements experimental.CertificateProvider {
  private material: Material;
  private readonly listeners = new Set<Listener>();
  private readonly timer: NodeJS.Timeout;
  private problem?: string;

  constructor(
    private readonly files: TlsFiles,
    private readonly logger: Logger,
  ) {
    this.material = read(files);
    this.timer = setInterval(() => this.reread(), REREAD_MS).unref();
  }

  /** A replica is dialled by its IP address, but its certificate must be valid for `host`, the service's name. */
  forClient(host: string): ChannelCredentials {
    return experimental.createCertificateProviderChannelCredentials(this, this, {
      checkServerIdentity: (_called, certificate) => checkServerIdentity(host, certificate),
    });
  }

  forServer(): ServerCredentials {
    return experimental.createCertificateProviderServerCredentials(this, this, true);
  }

  reread(): void {
    try {
      const [before, now] = [this.material, read(this.files)];
      this.problem = undefined;
      if ((Object.keys(now) as (keyof Material)[]).every((part) => now[part].equals(before[part]))) return;
      this.material = now;
      for (const listener of this.listeners) listener(now);
    } catch (error) {
      const cause = causeOf(error);
      if (cause !== this.problem)
        this.logger.warn('the TLS files cannot be used; the earlier ones still are', { cause });
      this.problem = cause;
    }
  }

  readonly addCaCertificateListener = (listener: Listener): void => {
    this.listeners.add(listener);
    // The library cannot take the certificates until this call has returned.
    process.nextTick(listener, this.material);
  };
  readonly removeCaCertificateListener = (listener: Listener): void => void this.listeners.delete(listener);
  readonly addIdentityCertificateListener = this.addCaCertificateListener;
  readonly removeIdentityCertificateListener = this.removeCaCertificateListener;

  close(): void {
    clearInterval(this.timer);
  }
}

function read({ caFile, certFile, keyFile }: TlsFiles): Material {
  const asCertificate = (bytes: Buffer): X509Certificate => new X509Certificate(bytes);
  const [caCertificate] = readPem('SALLYPORT_TLS_CA_FILE', caFile, 'certificate', asCertificate);
  const [certificate, own] = readPem('SALLYPORT_TLS_CERT_FILE', certFile, 'certificate', asCertificate);
  const [privateKey, key] = readPem('SALLYPORT_TLS_KEY_FILE', keyFile, 'key without a password', createPrivateKey);
  if (!own.checkPrivateKey(key))
    throw new StartupError('SALLYPORT_TLS_KEY_FILE is not the key of the certificate in SALLYPORT_TLS_CERT_FILE');
  if (Date.parse(own.validTo) < Date.now())
    throw new StartupError(`the certificate in SALLYPORT_TLS_CERT_FILE expired on ${own.validTo}`);
  return { caCertificate, certificate, privateKey };
}

function readPem<T>(variable: string, path: string, kind: string, parse: (bytes: Buffer) => T): [Buffer, T] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new StartupError(`cannot read ${variable}: ${causeOf(error)}`);
  }
  try {
    if (bytes.includes('-----BEGIN ')) return [bytes, parse(bytes)];
  } catch {
    // OpenSSL's error does not say which file is wrong.
  }
  throw new StartupError(`${variable} must hold a PEM ${kind}, and ${path} does not`);
}
