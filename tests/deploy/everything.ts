const to = (cidr: string, port: number): object[] => [{ to: [{ ipBlock: { cidr } }], ports: [{ port }] }];

/** Values that turn on every part of the chart that can be on at once. */
export const EVERYTHING = {
  image: { repository: 'registry.example.com:5000/team/sallyport', tag: 20_260_101, pullSecrets: ['registry'] },
  providers: { existingSecret: 'providers' },
  postgresql: { storage: { className: 'fast' } },
  models: { hub: 'https://hub.example.com', cache: { persistent: true, className: 'shared' } },
  breachIndex: { existingClaim: 'breaches' },
  tls: { enabled: true },
  extraCa: { existingSecret: 'company-ca' },
  egress: { privateRanges: ['10.20.0.0/16', 'fd12::/16'] },
  limits: { SALLYPORT_MAX_BODY_BYTES: 64_000_000 },
  gateway: { service: { type: 'NodePort', annotations: { team: 'security' } }, readinessPath: '/ready' },
  ingress: { enabled: true, className: 'nginx', host: 'a.example.com', grpcHost: 'b.example.com', tlsSecret: 'front' },
  networkPolicy: {
    clients: [{ ipBlock: { cidr: '192.0.2.0/24' } }],
    egress: { otlp: to('10.30.0.1/32', 4318), sinks: to('10.40.0.1/32', 8088), modelHub: to('10.50.0.1/32', 443) },
  },
  telemetry: {
    metrics: { port: 9100, podMonitor: { enabled: true, labels: { release: 'prometheus' } } },
    otlp: { endpoint: 'http://10.30.0.1:4318' },
  },
  pods: {
    labels: { team: 'security' },
    annotations: { note: 'a: b # c' },
    nodeSelector: { pool: 'general' },
    tolerations: [{ key: 'dedicated', operator: 'Exists' }],
    env: [{ name: 'OTEL_TRACES_SAMPLER', value: 'always_on' }],
  },
  services: {
    inference: { nodeSelector: { pool: 'large' }, maxUnavailable: '25%' },
    admin: { autoscaling: { enabled: false }, replicas: 2, env: [{ name: 'TZ', value: 'UTC' }] },
  },
};
