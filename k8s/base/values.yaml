# The chart's defaults, with its own NATS and PostgreSQL. docs/deploy.md says how to make the Secret.
keys:
  existingSecret: sallyport-keys
migration:
  ttlSecondsAfterFinished: 600
