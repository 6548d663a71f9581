{{- range $name := include "sallyport.services" . | splitList " " }}
{{- $it := list $ $name }}
{{- $own := get $.Values.services $name }}
{{- $isGateway := eq $name "gateway" }}
{{- $cache := $.Values.models.cache }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
spec:
  {{- if not $own.autoscaling.enabled }}
  replicas: {{ include "sallyport.mostReplicas" $own }}
  {{- end }}
  {{- if not $isGateway }}
  minReadySeconds: {{ int $.Values.pods.minReadySeconds }}
  {{- end }}
  progressDeadlineSeconds: 1800
  strategy:
    type: RollingUpdate
    rollingUpdate:
      {{- if and (eq $name "inference") $cache.persistent (eq $cache.accessMode "ReadWriteOnce") }}
      {{- /* A new pod on another node could not mount the claim while the old one has it. */}}
      maxUnavailable: 1
      maxSurge: 0
      {{- else }}
      maxUnavailable: 0
      maxSurge: 25%
      {{- end }}
  selector:
    matchLabels:
      {{- include "sallyport.selector" $it | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "sallyport.podLabels" $it | nindent 8 }}
      {{- with $.Values.pods.annotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "sallyport.pod" (list $ $name 1000) | nindent 6 }}
      {{- /* A process ends itself within 30 seconds, a gateway's drain included. */}}
      terminationGracePeriodSeconds: 35
      topologySpreadConstraints:
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "sallyport.selector" $it | nindent 14 }}
        {{- end }}
      containers:
        - name: {{ $name }}
          {{- include "sallyport.image" $ | nindent 10 }}
          args: [service, {{ $name }}]
          {{- include "sallyport.env" $it | nindent 10 }}
          ports:
            {{- if $isGateway }}
            - { name: http, containerPort: 8080 }
            {{- else }}
            - { name: probe, containerPort: 50052 }
            {{- end }}
            - { name: grpc, containerPort: 50051 }
            {{- if $.Values.telemetry.metrics.enabled }}
            - { name: metrics, containerPort: {{ int $.Values.telemetry.metrics.port }} }
            {{- end }}
          {{- /* Half an hour, since a pod waits here for the migration or for its models. */}}
          startupProbe:
            grpc: { port: {{ $isGateway | ternary 50051 50052 }} }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 900
          readinessProbe:
            {{- if $isGateway }}
            httpGet: { path: {{ $.Values.gateway.readinessPath }}, port: http }
            {{- else }}
            grpc: { port: 50052 }
            {{- end }}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            {{- if $isGateway }}
            {{- /* A gateway's gRPC health follows the parts that it needs, and a restart would mend none of them. */}}
            httpGet: { path: /health, port: http }
            {{- else }}
            grpc: { port: 50052 }
            {{- end }}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            {{- toYaml $own.resources | nindent 12 }}
          {{- include "sallyport.containerSecurity" $ | nindent 10 }}
          {{- include "sallyport.volumeMounts" $it | nindent 10 }}
      {{- include "sallyport.volumes" $it | nindent 6 }}
{{- end }}
