import { DEFAULT_PROFILE, PROFILES } from '@sallyport/ml/catalog';
import { parsePrivateEgress, type PrivateEgress } from '@sallyport/platform/egress-guard';
import { z } from 'zod';
import { LOG_LEVELS } from './logger';

// docs/configuration.md is made from this file by `npm run docs`. Each variable needs a description, in Markdown.
// Where its default is not a plain value, `byDefault` says what it is.

const MIB = 1024 * 1024;

function bounded(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

function integer(min: number, max: number, fallback: number): z.ZodType<number> {
  return bounded(min, max)
    .default(fallback)
    .meta({ range: [min, max] });
}

const text = z.string().optional();
const secret = z.string().min(24, 'must have 24 characters or more');
const headerSecret = secret.regex(/^[!-~]+$/, 'must be printable ASCII with no spaces, to fit in a header');
const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' });

function providerKey(kind: string): z.ZodType<string | undefined> {
  return z
    .string()
    .regex(/^[!-~]+$/, 'must be printable ASCII with no spaces')
    .optional()
    .describe(
      `Registers the [provider](proxy.md) \`${kind}\` in the default organization, or updates its key. Unsetting it removes nothing.`,
    );
}

function address(service: string): z.ZodType<string | undefined> {
  return z
    .string()
    .regex(/^\S+:\d+$/, 'must be host:port')
    .optional()
    .describe(`Where \`service gateway\` finds \`${service}\`, as \`host:port\`.`);
}

const PROFILE_NAMES = PROFILES.map(({ name }) => name);

const serving = {
  SALLYPORT_HOST: z.string().default('127.0.0.1').describe('The address to listen on.'),
  SALLYPORT_PORT: integer(1, 65_535, 8080).describe('The port of the REST API and the proxy.'),
  SALLYPORT_GRPC_PORT: integer(0, 65_535, 50_051).describe('The gRPC port. 0 picks a free one.'),
  SALLYPORT_DATA_DIR: z
    .string()
    .default('.sallyport')
    .describe('Holds the embedded database and generated secrets. One Sallyport may use it at a time.'),
  SALLYPORT_CREDINT_FILE: text.meta({
    description: 'The [breach index](policy.md#breach-index).',
    byDefault: '`credint.index` in the data folder',
  }),
  SALLYPORT_DRAIN_MS: integer(0, 10_000, 0).describe(
    'How long a gateway that is [stopping](operations.md#stopping) takes requests while it says that it is not ready.',
  ),
  SALLYPORT_STREAM_BEAT_MS: integer(0, 1000, 25).describe(
    "How long a fast [stream](proxy.md#streams)'s pieces may gather before they are scanned. 0 scans each at once, for more CPU.",
  ),
  SALLYPORT_LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`))
    .default('info')
    .describe('`debug`, `info`, `warn`, `error` or `silent`.'),
};

const keys = {
  SALLYPORT_ADMIN_KEY: headerSecret.optional().meta({
    description: 'The operator key. A new value replaces the old one.',
    byDefault: 'Generated, and shown once',
  }),
  SALLYPORT_MASTER_KEY: secret.optional().meta({
    description: 'Wraps the keys that encrypt secrets and sign the audit chain.',
    byDefault: 'Generated, in `master.key`',
  }),
  SALLYPORT_NEW_MASTER_KEY: secret.optional().describe('For [`keys rotate-master`](operations.md#keys) only.'),
  SALLYPORT_INTERNAL_KEY: headerSecret.optional().meta({
    description: "The credential of the mesh's gRPC services and of its NATS.",
    byDefault: 'Generated, in `internal.key`',
  }),
};

const models = {
  SALLYPORT_MODELS: z
    .string()
    .toLowerCase()
    .pipe(z.enum([...PROFILE_NAMES, 'off'], `must be ${PROFILE_NAMES.join(', ')} or off`))
    .optional()
    .meta({
      description:
        "A [profile](detection.md#encoders)'s name, or `off` for rules alone. A start waits for a named profile, and fails without it.",
      byDefault: `\`${DEFAULT_PROFILE.name}\`, fetched in the background`,
    }),
  SALLYPORT_MODEL_DIR: text.meta({ description: 'Where models are kept.', byDefault: '`~/.cache/sallyport/models`' }),
  SALLYPORT_MODEL_HUB: httpUrl
    .default('https://huggingface.co')
    .describe('Where models come from. Downloads use `SALLYPORT_EGRESS_PROXY` or `HTTPS_PROXY`.'),
  SALLYPORT_MODEL_WORKERS: integer(1, 64, 1).describe(
    'Model processes. Each has its own copy of the models, about 350 MB.',
  ),
  SALLYPORT_MODEL_TIMEOUT_MS: integer(100, 3_600_000, 60_000).describe(
    'How long a request waits for the models that it cannot do without.',
  ),
};

const providers = {
  SALLYPORT_OPENAI_API_KEY: providerKey('openai'),
  SALLYPORT_ANTHROPIC_API_KEY: providerKey('anthropic'),
  SALLYPORT_GOOGLE_API_KEY: providerKey('google'),
  SALLYPORT_PRIVATE_EGRESS: z
    .string()
    .default('on')
    .transform(parsePrivateEgress)
    .pipe(z.custom<PrivateEgress>(Boolean, 'must be on, off or a list of CIDR ranges'))
    .meta({
      description:
        'Whether providers and sinks may be on loopback or private addresses: `on`, `off`, or CIDR ranges with commas between. Link-local and cloud metadata addresses are never allowed.',
      byDefault: '`on`',
    }),
  SALLYPORT_EGRESS_PROXY: z
    .string()
    .overwrite((given) => (given.includes('://') ? given : `http://${given}`))
    .pipe(z.url({ protocol: /^https?$/, error: 'must be like http://proxy:3128' }))
    .optional()
    .describe('An outbound HTTP proxy, which then resolves and polices names. `NODE_EXTRA_CA_CERTS` adds authorities.'),
  SALLYPORT_PROVIDER_CONNECT_TIMEOUT_MS: integer(100, 600_000, 10_000).describe(
    'The wait for a connection to a provider. It gives 502.',
  ),
  SALLYPORT_PROVIDER_FIRST_BYTE_TIMEOUT_MS: integer(100, 3_600_000, 600_000).describe(
    "The wait for the start of a provider's answer. It gives 502.",
  ),
  SALLYPORT_PROVIDER_IDLE_TIMEOUT_MS: integer(100, 3_600_000, 300_000).describe(
    "A provider's silence within an answer. It gives 502, and also cuts off a client that stops reading a stream.",
  ),
};

const limits = {
  SALLYPORT_MAX_BODY_BYTES: integer(1024, 256 * MIB, 32 * MIB).describe(
    "A request's body, and a provider's answer. A request past it gets 413.",
  ),
  SALLYPORT_MAX_TEXT_BYTES: integer(1, 32 * MIB, 4 * MIB).describe(
    'The text inspected in one request, or in one response. A request past it gets 413.',
  ),
  SALLYPORT_MAX_JSON_DEPTH: integer(4, 1000, 64).describe('The nesting of JSON.'),
  SALLYPORT_MAX_ATTACHMENTS: integer(0, 10_000, 20).describe('Attachments in a request.'),
  SALLYPORT_MAX_ATTACHMENT_BYTES: integer(1, 128 * MIB, 10 * MIB).describe("One attachment's size."),
  SALLYPORT_FILE_TIMEOUT_MS: integer(100, 3_600_000, 60_000).describe(
    "The time for a request's PDFs, Office files and images.",
  ),
  SALLYPORT_FILE_MEMORY_BYTES: integer(128 * MIB, 16_384 * MIB, 1024 * MIB).describe(
    'The memory of each process that reads those files.',
  ),
  SALLYPORT_MAX_DLP_RULES: integer(0, 100_000, 1000).describe('DLP rules in one organization.'),
  SALLYPORT_MAX_POLICY_RULES: integer(0, 100_000, 1000).describe('Policy rules in one organization.'),
  SALLYPORT_MAX_KEYWORDS: integer(0, 10_000_000, 100_000).describe('Keywords in one organization.'),
  SALLYPORT_MAX_AUTH_FAILURES: integer(1, 1_000_000, 300).describe(
    'Unknown keys from one address in a minute. More get 429, and good keys go on working.',
  ),
  SALLYPORT_BODY_TIMEOUT_MS: integer(100, 300_000, 15_000).describe(
    'The wait for the next 16 KiB of a body. It gives 408.',
  ),
  SALLYPORT_CALL_TIMEOUT_MS: integer(100, 600_000, 10_000).describe(
    'A call to the scanner, policy or the tool guard. Admin calls get twice as long.',
  ),
};

const mesh = {
  // Other programs read these two as well, so their form is checked only by the commands that use them.
  DATABASE_URL: text.describe('PostgreSQL, as `postgres://user:password@host:5432/name`.'),
  NATS_URL: text.describe(
    'NATS with JetStream: one URL, or several with commas between. A token, or a user and password, in it is used in place of the internal key. `tls://` asks for TLS.',
  ),
  SALLYPORT_TLS_CERT_FILE: text.describe(
    'A PEM certificate, which turns on [TLS between services](security.md#tls-between-services). It needs the next two.',
  ),
  SALLYPORT_TLS_KEY_FILE: text.describe("The certificate's PEM key."),
  SALLYPORT_TLS_CA_FILE: text.describe('The PEM certificates of the authorities that the services and NATS trust.'),
  SALLYPORT_PROBE_PORT: bounded(1, 65_535)
    .optional()
    .describe('Where an internal `service` also answers gRPC health checks, without TLS.'),
  SALLYPORT_SCANNER_ADDRESS: address('scanner'),
  SALLYPORT_INFERENCE_ADDRESS: address('inference'),
  SALLYPORT_POLICY_ADDRESS: address('policy'),
  SALLYPORT_TOOLGUARD_ADDRESS: address('toolguard'),
  SALLYPORT_ADMIN_ADDRESS: address('admin'),
  SALLYPORT_KILL_SWITCH_ADDRESS: address('kill-switch'),
  SALLYPORT_AUDIT_ADDRESS: address('audit'),
};

const telemetry = {
  SALLYPORT_METRICS_PORT: integer(0, 65_535, 0).meta({
    description: "The port of Prometheus's `/metrics`. Under `mesh`, the first of one for each process.",
    byDefault: 'Off, as with 0',
  }),
  SALLYPORT_METRICS_HOST: text.meta({ description: 'The address that it listens on.', byDefault: '`SALLYPORT_HOST`' }),
  OTEL_EXPORTER_OTLP_ENDPOINT: text.describe(
    'An OTLP collector, as `http://collector:4318`. It switches tracing on, and the other `OTEL_*` variables then apply.',
  ),
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: text.describe('The same, with its path in full. It wins if both are set.'),
};

const commands = {
  SALLYPORT_URL: httpUrl.optional().meta({
    description: 'The server that the `policy` and `kill-switch` commands talk to.',
    byDefault: 'This host and port',
  }),
  SALLYPORT_KEY: headerSecret.optional().meta({ description: 'The key that they use.', byDefault: 'The operator key' }),
};

export interface VariableGroup {
  readonly title: string;
  readonly note?: string;
  readonly variables: Readonly<Record<string, z.ZodType>>;
}

/** The variables, grouped as docs/configuration.md lists them. */
export const VARIABLE_GROUPS: readonly VariableGroup[] = [
  { title: 'Serving', variables: serving },
  {
    title: 'Keys',
    note: 'Each has 24 characters or more. Only `serve` and `mesh` generate the master and internal keys.',
    variables: keys,
  },
  { title: 'Models', variables: models },
  { title: 'Providers and sinks', variables: providers },
  {
    title: 'Limits',
    note: 'Past a limit, the answer names it: with 400 unless the table says otherwise, or 503 for a call that took too long. Megabytes of text that consist of near-matches can take the scanner longer than the call limit.',
    variables: limits,
  },
  { title: 'The mesh', note: '`serve` uses none of these.', variables: mesh },
  { title: 'Telemetry', note: '[Telemetry](telemetry.md) describes what these give.', variables: telemetry },
  { title: 'Commands', variables: commands },
];

export const VARIABLES = {
  ...serving,
  ...keys,
  ...models,
  ...providers,
  ...limits,
  ...mesh,
  ...telemetry,
  ...commands,
};
