# docs/deploy.md explains these. A key that is misspelt, or that contradicts another, fails the install.

# Objects are named after the release unless this is set.
fullnameOverride: ''

image:
  # No image is published: build deploy/Dockerfile. Load it into a local cluster under this name, which no registry can
  # answer to, or push it to a registry of yours and name that.
  repository: localhost/sallyport
  # The chart's appVersion when empty.
  tag: ''
  # As sha256:..., in place of a tag.
  digest: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

keys:
  # A Secret with SALLYPORT_MASTER_KEY, SALLYPORT_ADMIN_KEY and SALLYPORT_INTERNAL_KEY, and for the bundled servers
  # POSTGRES_PASSWORD and NATS_TOKEN. When empty, the chart generates one, which upgrades and uninstalls keep.
  # Set it if you render with `helm template`, as Argo CD does: each rendering would make new keys.
  existingSecret: ''

providers:
  # A Secret with any of SALLYPORT_OPENAI_API_KEY, SALLYPORT_ANTHROPIC_API_KEY and SALLYPORT_GOOGLE_API_KEY. Only the
  # migration job reads it.
  existingSecret: ''

postgresql:
  # One server with no standby and no backups. For production, turn it off and set `external`.
  bundled: true
  image: docker.io/library/postgres:17-bookworm
  # Each pod of gateway, admin, kill-switch and audit opens up to 8.
  maxConnections: 300
  storage: { size: 20Gi, className: '' }
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 2Gi }
  external:
    # A Secret whose `key` holds postgres://user:password@host:5432/name?sslmode=verify-full
    existingSecret: ''
    key: DATABASE_URL

nats:
  # One server. For production, turn it off and set `external`.
  bundled: true
  image: docker.io/library/nats:2.11-alpine
  storage: { size: 5Gi, className: '' }
  resources:
    requests: { cpu: 100m, memory: 64Mi }
    limits: { memory: 1Gi }
  external:
    # A Secret whose `key` holds tls://user:password@host:4222, or several URLs with commas between.
    existingSecret: ''
    key: NATS_URL

models:
  # compact, full, or off for rules alone. With a profile, nothing is decided until its models have loaded.
  profile: compact
  # false needs a cache.existingClaim that holds them already. It is mounted read-only, and inference gets no way out.
  download: true
  # A mirror of Hugging Face. It needs a rule in networkPolicy.egress.modelHub, or egress.proxy.
  hub: ''
  # By default each inference pod has a cache of its own, which lasts as long as the pod.
  cache:
    # Makes a claim that all of them share.
    persistent: false
    size: 2Gi
    className: ''
    accessMode: ReadWriteMany
    existingClaim: ''

breachIndex:
  # A claim that every scanner can mount, with the file that `sallyport credint import` made.
  existingClaim: ''
  file: credint.index

tls:
  # Mutual TLS between the services and to the bundled NATS, and TLS to the bundled PostgreSQL.
  enabled: false
  # A Secret with ca.crt, tls.crt and tls.key, as cert-manager makes. When empty, the chart generates one.
  existingSecret: ''

extraCa:
  # A Secret whose `key` holds more authorities to trust: for external servers, providers, sinks and the model hub.
  existingSecret: ''
  key: ca.crt

egress:
  # The private CIDR ranges where providers and sinks may be. With none, SALLYPORT_PRIVATE_EGRESS is off.
  privateRanges: []
  # An HTTP proxy for providers, sinks and models, such as http://proxy.infra:3128.
  proxy: ''

# Limits and time-outs, under their names in docs/configuration.md, such as SALLYPORT_MAX_TEXT_BYTES: 1048576.
limits: {}
logLevel: info
# '::' on an IPv6 cluster.
listenAddress: 0.0.0.0

gateway:
  service:
    type: ClusterIP
    annotations: {}
  # How long a stopping gateway goes on taking requests, while balancers drop it.
  drainMs: 5000
  # A gateway gets no traffic until it has once been able to decide. With /health it then stays in the Service when a
  # shared part fails, so that the kill switch can still be reached. With /ready it leaves.
  readinessPath: /health

ingress:
  enabled: false
  className: ''
  host: ''
  # A second host, for the Guard gRPC service.
  grpcHost: ''
  # A Secret with the certificate of those hosts.
  tlsSecret: ''
  # These add to, or replace, the chart's own: no buffering, long time-outs and the gateway's body limit.
  annotations: {}

networkPolicy:
  enabled: true
  # Who may reach the gateway, as NetworkPolicy peers: by default, any pod of the cluster.
  clients:
    - namespaceSelector: {}
  # Who may read metrics.
  scrapers:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: monitoring }
  # The TCP ports on which providers, sinks and the model hub are reached at public addresses.
  internetPorts: [443]
  # Each is a list of NetworkPolicy egress rules, given only to the pods that need it.
  egress:
    dns:
      - to:
          - namespaceSelector:
              matchLabels: { kubernetes.io/metadata.name: kube-system }
        ports:
          - { protocol: UDP, port: 53 }
          - { protocol: TCP, port: 53 }
    # These five are needed with an external server, egress.proxy, telemetry.otlp.endpoint or models.hub.
    postgresql: []
    nats: []
    proxy: []
    otlp: []
    modelHub: []
    # Besides the internet and egress.privateRanges.
    providers: []
    sinks: []

telemetry:
  metrics:
    enabled: true
    port: 9464
    podMonitor:
      # Needs the Prometheus Operator.
      enabled: false
      interval: 30s
      labels: {}
  otlp:
    # Turns tracing on, such as http://collector.monitoring:4318. Other OTEL_ variables go in pods.env.
    endpoint: ''

migration:
  # How long each try waits for PostgreSQL and NATS.
  waitSeconds: 600
  # When set, a finished job is removed after this long.
  ttlSecondsAfterFinished: null
  resources:
    requests: { cpu: 100m, memory: 192Mi }
    limits: { memory: 1Gi }

# For every pod. A service may have its own nodeSelector, tolerations and affinity, and more env.
pods:
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ''
  # For Sallyport's own containers.
  env: []
  # How long a new pod of an internal service is ready before an old one stops. Gateways find it through DNS, so this
  # must be longer than the cluster's DNS keeps an answer.
  minReadySeconds: 35

# For a fixed count, set autoscaling.enabled to false, and `replicas`. docs/deploy.md says where the resources come from.
services:
  gateway:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 10, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 500m, memory: 384Mi }
      limits: { memory: 2Gi }
  scanner:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 10, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 250m, memory: 192Mi }
      limits: { memory: 5Gi }
  inference:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 4, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 1, memory: 1152Mi }
      limits: { memory: 3Gi }
  policy:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 5, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 100m, memory: 192Mi }
      limits: { memory: 1Gi }
  toolguard:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 5, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 100m, memory: 192Mi }
      limits: { memory: 1Gi }
  admin:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 3, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 100m, memory: 256Mi }
      limits: { memory: 1Gi }
  kill-switch:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 3, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 50m, memory: 192Mi }
      limits: { memory: 1Gi }
  audit:
    autoscaling: { enabled: true, minReplicas: 1, maxReplicas: 4, targetCpuPercent: 70 }
    maxUnavailable: 1
    resources:
      requests: { cpu: 250m, memory: 256Mi }
      limits: { memory: 1Gi }
