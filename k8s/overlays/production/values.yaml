# External servers, TLS, an ingress, and two of everything. It is also a starting point for `helm install --values`.
# Change the host, and narrow the network rules to where your servers and your ingress controller are.
keys:
  existingSecret: sallyport-keys
migration:
  ttlSecondsAfterFinished: 600
postgresql:
  bundled: false
  external: { existingSecret: sallyport-servers }
nats:
  bundled: false
  external: { existingSecret: sallyport-servers }
tls:
  enabled: true
  existingSecret: sallyport-tls
ingress:
  enabled: true
  host: sallyport.example.com
  tlsSecret: sallyport-ingress-tls
networkPolicy:
  egress:
    postgresql:
      - ports: [{ port: 5432 }]
    nats:
      - ports: [{ port: 4222 }]
services:
  gateway: { autoscaling: { minReplicas: 2 } }
  scanner: { autoscaling: { minReplicas: 2 } }
  inference: { autoscaling: { minReplicas: 2 } }
  policy: { autoscaling: { minReplicas: 2 } }
  toolguard: { autoscaling: { minReplicas: 2 } }
  admin: { autoscaling: { minReplicas: 2 } }
  kill-switch: { autoscaling: { minReplicas: 2 } }
  audit: { autoscaling: { minReplicas: 2 } }
