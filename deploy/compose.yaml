# The whole mesh on one machine. README.md, beside this file, says how to make the four secrets and start it.
name: sallyport

x-common: &common
  SALLYPORT_HOST: 0.0.0.0
  SALLYPORT_INTERNAL_KEY: ${SALLYPORT_INTERNAL_KEY:?set it in deploy/.env}
  # Every member must be told the same profile.
  SALLYPORT_MODELS: ${SALLYPORT_MODELS:-compact}
  SALLYPORT_LOG_LEVEL: ${SALLYPORT_LOG_LEVEL:-}
  # Here a private address may be one of these containers.
  SALLYPORT_PRIVATE_EGRESS: ${SALLYPORT_PRIVATE_EGRESS:-off}
  SALLYPORT_EGRESS_PROXY: ${SALLYPORT_EGRESS_PROXY:-}

x-stored: &stored
  <<: *common
  SALLYPORT_MASTER_KEY: ${SALLYPORT_MASTER_KEY:?set it in deploy/.env}
  DATABASE_URL: postgres://sallyport@postgres:5432/sallyport
  # Apart from the URL, in which some characters would need escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
  NATS_URL: nats://nats:4222

x-sallyport: &sallyport
  image: localhost/sallyport:compose
  # `migrate` builds it. No registry has it.
  pull_policy: never
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  stop_grace_period: 30s
  networks: [mesh]

x-health: &health
  interval: 5s
  timeout: 5s
  retries: 3
  start_period: 1m

x-stateless: &stateless
  <<: *sallyport
  restart: unless-stopped
  environment: *common
  depends_on:
    migrate: { condition: service_completed_successfully }
  healthcheck: &service-health
    <<: *health
    test: [CMD, node, /app/deploy/probe.mjs, service]

x-stateful: &stateful
  <<: *stateless
  environment: *stored

services:
  gateway:
    <<: *stateful
    command: [service, gateway]
    environment:
      <<: *stored
      SALLYPORT_SCANNER_ADDRESS: scanner:50051
      SALLYPORT_INFERENCE_ADDRESS: inference:50051
      SALLYPORT_POLICY_ADDRESS: policy:50051
      SALLYPORT_TOOLGUARD_ADDRESS: toolguard:50051
      SALLYPORT_ADMIN_ADDRESS: admin:50051
      SALLYPORT_KILL_SWITCH_ADDRESS: kill-switch:50051
      SALLYPORT_AUDIT_ADDRESS: audit:50051
    networks: [mesh, outside]
    ports:
      - 127.0.0.1:${SALLYPORT_PORT:-8080}:8080
      - 127.0.0.1:${SALLYPORT_GRPC_PORT:-50051}:50051
    depends_on:
      migrate: { condition: service_completed_successfully }
      scanner: { condition: service_healthy }
      inference: { condition: service_healthy }
      policy: { condition: service_healthy }
      toolguard: { condition: service_healthy }
    healthcheck:
      <<: *health
      test: [CMD, node, /app/deploy/probe.mjs, gateway]

  scanner:
    <<: *stateless
    command: [service, scanner]

  inference:
    <<: *stateless
    command: [service, inference]
    environment:
      <<: *common
      SALLYPORT_MODEL_HUB: ${SALLYPORT_MODEL_HUB:-}
    networks: [mesh, outside]
    volumes: ['models:/models']
    healthcheck:
      <<: *service-health
      # The first start downloads the models.
      start_period: 30m

  policy:
    <<: *stateless
    command: [service, policy]

  toolguard:
    <<: *stateless
    command: [service, toolguard]

  admin:
    <<: *stateful
    command: [service, admin]

  kill-switch:
    <<: *stateful
    command: [service, kill-switch]

  audit:
    <<: *stateful
    command: [service, audit]
    networks: [mesh, outside]

  migrate:
    <<: *sallyport
    build: { context: .., dockerfile: deploy/Dockerfile }
    pull_policy: build
    command: [migrate]
    environment:
      <<: *stored
      SALLYPORT_ADMIN_KEY: ${SALLYPORT_ADMIN_KEY:?set it in deploy/.env}
      SALLYPORT_OPENAI_API_KEY: ${SALLYPORT_OPENAI_API_KEY:-}
      SALLYPORT_ANTHROPIC_API_KEY: ${SALLYPORT_ANTHROPIC_API_KEY:-}
      SALLYPORT_GOOGLE_API_KEY: ${SALLYPORT_GOOGLE_API_KEY:-}
    depends_on:
      postgres: { condition: service_healthy }
      nats: { condition: service_healthy }

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    # By default a failed statement is logged with its values.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: sallyport
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    networks: [mesh]
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      <<: *health
      # Over TCP, which the image's first, temporary server does not listen on.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sallyport]

  nats:
    image: nats:2.11-alpine
    restart: unless-stopped
    command: [nats-server, --config, /etc/nats/sallyport.conf, --jetstream, --store_dir, /data, --http_port, '8222']
    environment:
      # NATS parses the value, and without the quotes would take a key that starts with a digit for a number.
      NATS_TOKEN: "'${SALLYPORT_INTERNAL_KEY:?set it in deploy/.env}'"
    networks: [mesh]
    volumes: ['./nats.conf:/etc/nats/sallyport.conf:ro', 'nats:/data']
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8222/healthz']

networks:
  mesh: { internal: true }
  # For providers, SIEM sinks and the model hub.
  outside: {}

volumes:
  models: {}
  nats: {}
  postgres: {}
