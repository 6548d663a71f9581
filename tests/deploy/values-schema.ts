// The source of helm/sallyport/values.schema.json. Every object is closed, so that a misspelt key is an error.
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { PROFILES } from '@sallyport/ml/catalog';
import { LOG_LEVELS, VARIABLES } from '@sallyport/platform/runtime';
import { z } from 'zod';

const object = z.strictObject;
const count = z.int().min(1).max(100_000);
const port = z.int().min(1).max(65_535);
const strings = z.record(z.string(), z.string());
/** Kubernetes checks what is in it. */
const anyObject = z.record(z.string(), z.unknown());
const orEmpty = (pattern: RegExp): z.ZodString => z.string().regex(new RegExp(`^(${pattern.source})?$`));

const name = orEmpty(/[a-z0-9]([-.a-z0-9]*[a-z0-9])?/).meta({ id: 'name' });
const fileName = z.string().regex(/^[-._a-zA-Z0-9]+$/);
const host = orEmpty(/(\*\.)?[a-z0-9]([-.a-z0-9]*[a-z0-9])?/);
const url = orEmpty(/https?:\/\/\S+/);
const cidr = z
  .string()
  .regex(
    /^(((25[0-5]|2[0-4]\d|1?\d?\d)(\.|\b)){4}\/(3[0-2]|[12]?\d)|[0-9a-fA-F]*:[0-9a-fA-F:]+\/(12[0-8]|1[01]\d|\d?\d))$/,
  );
/** With a unit, since `512` would be bytes, and `512m` half of one. */
const size = z
  .string()
  .regex(/^\d+(\.\d+)?[MGT]i?$/)
  .meta({ id: 'size' });
const cpu = z.union([z.number().positive(), z.string().regex(/^(\d+m|\d+(\.\d+)?)$/)]);
const amounts = object({ cpu, memory: size, 'ephemeral-storage': size }).partial().meta({ id: 'amounts' });
const resources = object({ requests: amounts, limits: amounts }).partial().meta({ id: 'resources' });

const selector = object({ matchLabels: strings, matchExpressions: z.array(anyObject) })
  .partial()
  .meta({ id: 'selector' });
const ipBlock = object({ cidr, except: z.array(cidr).optional() });
const peers = z
  .array(object({ namespaceSelector: selector, podSelector: selector, ipBlock }).partial())
  .meta({ id: 'peers' });
const rulePort = object({ protocol: z.enum(['TCP', 'UDP', 'SCTP']), port: z.union([port, name]), endPort: port });
const rules = z.array(object({ to: peers, ports: z.array(rulePort.partial()) }).partial()).meta({ id: 'rules' });

/** Sallyport's own variables have keys of their own, which are checked. */
const env = z
  .array(
    object({
      name: z.string().meta({ not: { pattern: '^SALLYPORT_' } }),
      value: z.string().optional(),
      valueFrom: anyObject.optional(),
    }),
  )
  .meta({ id: 'env' });
const placement = { nodeSelector: strings, tolerations: z.array(anyObject), affinity: anyObject, env };

const service = object({
  autoscaling: object({ enabled: z.boolean(), minReplicas: count, maxReplicas: count, targetCpuPercent: count }),
  maxUnavailable: z.union([count, z.string().regex(/^(100|[1-9]\d?)%$/)]),
  resources,
  ...object({ replicas: count, ...placement }).partial().shape,
}).meta({ id: 'service' });

const server = {
  bundled: z.boolean(),
  image: z.string().min(1),
  storage: object({ size, className: name }),
  resources,
  external: object({ existingSecret: name, key: fileName }),
};

/** A variable's own bounds. */
function numberFor(variable: z.ZodType): z.ZodType {
  const [min, max] = z.tuple([z.number(), z.number()]).parse(variable.meta()?.range);
  return z.int().min(min).max(max);
}

const limits = Object.entries(VARIABLES)
  .filter(([variable]) => /^SALLYPORT_(MAX_\w+|\w+_TIMEOUT_MS|\w+_BYTES)$/.test(variable))
  .map(([variable, schema]) => [variable, numberFor(schema).optional()] as const);

const values = object({
  // Helm hands it to a subchart.
  global: anyObject.optional(),
  fullnameOverride: orEmpty(/[a-z]([-a-z0-9]*[a-z0-9])?/),
  image: object({
    repository: z.string().regex(/^[-.a-z0-9]+(:\d+)?(\/[-._a-z0-9]+)+$/),
    // An unquoted 1.10 would be the number 1.1.
    tag: z.union([orEmpty(/\w[-.\w]*/), z.int().min(0)]),
    digest: orEmpty(/sha256:[0-9a-f]{64}/),
    pullPolicy: z.enum(['Always', 'IfNotPresent', 'Never']),
    pullSecrets: z.array(name),
  }),
  keys: object({ existingSecret: name }),
  providers: object({ existingSecret: name }),
  postgresql: object({ ...server, maxConnections: count }),
  nats: object(server),
  models: object({
    profile: z.literal([...PROFILES.map((profile) => profile.name), 'off', false]),
    download: z.boolean(),
    hub: url,
    cache: object({
      persistent: z.boolean(),
      size,
      className: name,
      accessMode: z.enum(['ReadWriteMany', 'ReadWriteOnce']),
      existingClaim: name,
    }),
  }),
  breachIndex: object({ existingClaim: name, file: fileName }),
  tls: object({ enabled: z.boolean(), existingSecret: name }),
  extraCa: object({ existingSecret: name, key: fileName }),
  egress: object({ privateRanges: z.array(cidr), proxy: url }),
  limits: object(Object.fromEntries(limits)),
  logLevel: z.enum(LOG_LEVELS),
  listenAddress: z.enum(['0.0.0.0', '::']),
  gateway: object({
    service: object({ type: z.enum(['ClusterIP', 'NodePort', 'LoadBalancer']), annotations: strings }),
    drainMs: numberFor(VARIABLES.SALLYPORT_DRAIN_MS),
    readinessPath: z.enum(['/health', '/ready']),
  }),
  ingress: object({
    enabled: z.boolean(),
    className: name,
    host,
    grpcHost: host,
    tlsSecret: name,
    annotations: strings,
  }),
  networkPolicy: object({
    enabled: z.boolean(),
    clients: peers,
    scrapers: peers,
    internetPorts: z.array(port),
    egress: object({
      dns: rules,
      postgresql: rules,
      nats: rules,
      proxy: rules,
      otlp: rules,
      providers: rules,
      sinks: rules,
      modelHub: rules,
    }),
  }),
  telemetry: object({
    metrics: object({
      enabled: z.boolean(),
      port: port.min(1024),
      podMonitor: object({ enabled: z.boolean(), interval: z.string().regex(/^\d+[sm]$/), labels: strings }),
    }),
    otlp: object({ endpoint: url }),
  }),
  migration: object({
    waitSeconds: count,
    ttlSecondsAfterFinished: z
      .int()
      .min(1)
      .max(2 ** 31 - 1)
      .nullish(),
    resources,
  }),
  pods: object({
    ...placement,
    labels: strings,
    annotations: strings,
    priorityClassName: name,
    minReadySeconds: z.int().min(0).max(600),
  }),
  services: object(Object.fromEntries(['gateway', ...SERVICE_NAMES].map((each) => [each, service]))),
});

export function valuesSchema(): string {
  const $comment = 'Generated by `npm run manifests`, from tests/deploy/values-schema.ts.';
  return `${JSON.stringify({ $comment, ...z.toJSONSchema(values, { target: 'draft-7' }) }, undefined, 2)}\n`;
}
