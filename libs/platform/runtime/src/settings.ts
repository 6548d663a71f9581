import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { ServiceName } from '@sallyport/contracts/proto';
import { Models } from '@sallyport/ml/catalog';
import type { PrivateEgress } from '@sallyport/platform/egress-guard';
import { z } from 'zod';
import type { LogLevel } from './logger';
import { StartupError } from './startup-error';
import { type TelemetrySettings, tracesEndpointIn } from './telemetry-settings';
import { VARIABLES } from './variables';

const variables = z.object(VARIABLES);

export interface TlsFiles {
  readonly certFile: string;
  readonly keyFile: string;
  readonly caFile: string;
}

export interface Limits {
  readonly bodyBytes: number;
  readonly textBytes: number;
  readonly jsonDepth: number;
  readonly attachments: number;
  readonly attachmentBytes: number;
  readonly fileTimeoutMs: number;
  readonly fileMemoryBytes: number;
  readonly dlpRules: number;
  readonly policyRules: number;
  readonly keywords: number;
  readonly authFailures: number;
  readonly bodyTimeoutMs: number;
  readonly callTimeoutMs: number;
  readonly modelTimeoutMs: number;
}

/** The validated environment variables. An error names the bad variable, but never its value, which may be a secret. */
export class Settings {
  readonly host: string;
  readonly port: number;
  readonly grpcPort: number;
  readonly dataDir: string;
  readonly adminKey?: string;
  readonly masterKey?: string;
  readonly newMasterKey?: string;
  readonly internalKey?: string;
  /** How long a gateway that is told to stop goes on taking requests, while it says that it is not ready. */
  readonly drainMs: number;
  readonly streamPaceMs: number;
  readonly logLevel: LogLevel;
  readonly privateEgress: PrivateEgress;
  readonly egressProxy?: string;
  readonly providerKeys: Readonly<Record<'openai' | 'anthropic' | 'google', string | undefined>>;
  readonly providerTimeouts: { readonly connectMs: number; readonly firstByteMs: number; readonly idleMs: number };
  readonly credintFile: string;
  /** Unless the environment names a profile, their state changes while the product runs. */
  readonly models: Models;
  readonly modelHost: { readonly dir: string; readonly hub: string; readonly workers: number };
  /** The server that commands talk to, and the key that they use. */
  readonly client: { readonly url: string; readonly key?: string };
  readonly limits: Limits;
  readonly addresses: Readonly<Record<ServiceName, string | undefined>>;
  readonly tls?: TlsFiles;
  readonly probePort?: number;
  readonly databaseUrl?: string;
  readonly natsUrl?: string;
  readonly telemetry: TelemetrySettings;

  constructor(env: NodeJS.ProcessEnv) {
    const tidied = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, tidy(value)]));
    const parsed = variables.safeParse(tidied);
    if (!parsed.success) {
      throw new StartupError(parsed.error.issues.map(({ path, message }) => `${path.join()} ${message}`).join('; '));
    }
    const values = parsed.data;
    this.host = values.SALLYPORT_HOST.replace(/^\[(.*)\]$/, '$1');
    this.port = values.SALLYPORT_PORT;
    this.grpcPort = values.SALLYPORT_GRPC_PORT;
    const path = (given: string): string => resolve(given.replace(/^~(?=\/|$)/, env.HOME ?? '~'));
    this.dataDir = path(values.SALLYPORT_DATA_DIR);
    this.credintFile = path(values.SALLYPORT_CREDINT_FILE ?? `${this.dataDir}/credint.index`);
    this.models = new Models(values.SALLYPORT_MODELS);
    this.modelHost = {
      dir: path(
        values.SALLYPORT_MODEL_DIR ?? `${env.XDG_CACHE_HOME || `${env.HOME || homedir()}/.cache`}/sallyport/models`,
      ),
      hub: values.SALLYPORT_MODEL_HUB.replace(/\/+$/, ''),
      workers: values.SALLYPORT_MODEL_WORKERS,
    };
    this.privateEgress = values.SALLYPORT_PRIVATE_EGRESS;
    this.egressProxy = values.SALLYPORT_EGRESS_PROXY;
    this.providerKeys = {
      openai: values.SALLYPORT_OPENAI_API_KEY,
      anthropic: values.SALLYPORT_ANTHROPIC_API_KEY,
      google: values.SALLYPORT_GOOGLE_API_KEY,
    };
    this.providerTimeouts = {
      connectMs: values.SALLYPORT_PROVIDER_CONNECT_TIMEOUT_MS,
      firstByteMs: values.SALLYPORT_PROVIDER_FIRST_BYTE_TIMEOUT_MS,
      idleMs: values.SALLYPORT_PROVIDER_IDLE_TIMEOUT_MS,
    };
    const url = values.SALLYPORT_URL ?? `http://${hostPort(this.host, this.port)}`;
    this.client = { url: url.replace(/\/+$/, ''), key: values.SALLYPORT_KEY ?? values.SALLYPORT_ADMIN_KEY };
    this.adminKey = values.SALLYPORT_ADMIN_KEY;
    this.masterKey = values.SALLYPORT_MASTER_KEY;
    this.newMasterKey = values.SALLYPORT_NEW_MASTER_KEY;
    this.streamPaceMs = values.SALLYPORT_STREAM_BEAT_MS;
    this.drainMs = values.SALLYPORT_DRAIN_MS;
    this.internalKey = values.SALLYPORT_INTERNAL_KEY;
    this.logLevel = values.SALLYPORT_LOG_LEVEL;
    this.limits = {
      bodyBytes: values.SALLYPORT_MAX_BODY_BYTES,
      textBytes: values.SALLYPORT_MAX_TEXT_BYTES,
      jsonDepth: values.SALLYPORT_MAX_JSON_DEPTH,
      attachments: values.SALLYPORT_MAX_ATTACHMENTS,
      attachmentBytes: values.SALLYPORT_MAX_ATTACHMENT_BYTES,
      fileTimeoutMs: values.SALLYPORT_FILE_TIMEOUT_MS,
      fileMemoryBytes: values.SALLYPORT_FILE_MEMORY_BYTES,
      dlpRules: values.SALLYPORT_MAX_DLP_RULES,
      policyRules: values.SALLYPORT_MAX_POLICY_RULES,
      keywords: values.SALLYPORT_MAX_KEYWORDS,
      authFailures: values.SALLYPORT_MAX_AUTH_FAILURES,
      bodyTimeoutMs: values.SALLYPORT_BODY_TIMEOUT_MS,
      callTimeoutMs: values.SALLYPORT_CALL_TIMEOUT_MS,
      modelTimeoutMs: values.SALLYPORT_MODEL_TIMEOUT_MS,
    };
    this.addresses = {
      scanner: values.SALLYPORT_SCANNER_ADDRESS,
      inference: values.SALLYPORT_INFERENCE_ADDRESS,
      policy: values.SALLYPORT_POLICY_ADDRESS,
      toolguard: values.SALLYPORT_TOOLGUARD_ADDRESS,
      admin: values.SALLYPORT_ADMIN_ADDRESS,
      'kill-switch': values.SALLYPORT_KILL_SWITCH_ADDRESS,
      audit: values.SALLYPORT_AUDIT_ADDRESS,
    };
    this.tls = tlsFilesOf(values, path);
    this.probePort = values.SALLYPORT_PROBE_PORT;
    this.databaseUrl = values.DATABASE_URL;
    this.natsUrl = values.NATS_URL;
    const metrics = {
      host: values.SALLYPORT_METRICS_HOST?.replace(/^\[(.*)\]$/, '$1') ?? this.host,
      port: values.SALLYPORT_METRICS_PORT,
    };
    this.telemetry = { metrics: metrics.port ? metrics : undefined, tracesEndpoint: tracesEndpointIn(tidied) };
  }
}

/**
 * Requires all three TLS files or none. With only some, the services would talk unencrypted without the operator
 * knowing.
 */
function tlsFilesOf(values: z.output<typeof variables>, path: (given: string) => string): TlsFiles | undefined {
  const names = ['SALLYPORT_TLS_CERT_FILE', 'SALLYPORT_TLS_KEY_FILE', 'SALLYPORT_TLS_CA_FILE'] as const;
  const [cert, key, ca] = names.map((name) => values[name]);
  if (cert && key && ca) return { certFile: path(cert), keyFile: path(key), caFile: path(ca) };
  const given = names.find((name) => values[name]);
  if (given)
    throw new StartupError(`${names.filter((name) => !values[name]).join(' and ')} must be set, as ${given} is`);
  return undefined;
}

/** Strips the white space and quotes that env files and Kubernetes Secrets leave around a value. Empty means unset. */
function tidy(value: string | undefined): string | undefined {
  return value?.trim().replace(/^(["'])(.*)\1$/, '$2') || undefined;
}

/** `host:port`, with an IPv6 address in brackets. */
export function hostPort(host: string, port: number): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
