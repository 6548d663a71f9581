# As the base, with no models: for a small cluster, or one that cannot reach a model hub.
keys:
  existingSecret: sallyport-keys
migration:
  ttlSecondsAfterFinished: 600
models:
  profile: 'off'
