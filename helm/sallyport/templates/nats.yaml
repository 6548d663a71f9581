{{- define "sallyport.natsFiles" -}}
start.sh: |
  {{- .Files.Get "files/start-nats.sh" | trim | nindent 2 }}
nats.conf: |
  port: 4222
  http_port: 8222
  authorization { token: $QUOTED_TOKEN }
  jetstream { store_dir: "/var/lib/nats" }
  {{- if .Values.tls.enabled }}
  tls {
    ca_file: "/etc/sallyport/tls/ca.crt"
    cert_file: "/etc/sallyport/tls/tls.crt"
    key_file: "/etc/sallyport/tls/tls.key"
    verify: true
  }
  {{- end }}
{{- end }}
{{- if .Values.nats.bundled }}
{{- $it := list . "nats" }}
{{- $files := include "sallyport.natsFiles" . }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
data:
  {{- $files | nindent 2 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
spec:
  selector:
    {{- include "sallyport.selector" $it | nindent 4 }}
  ports:
    - { name: nats, port: 4222, targetPort: nats }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
spec:
  serviceName: {{ include "sallyport.name" $it }}
  replicas: 1
  selector:
    matchLabels:
      {{- include "sallyport.selector" $it | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "sallyport.podLabels" $it | nindent 8 }}
      annotations:
        {{- merge (dict "checksum/files" (sha256sum $files)) .Values.pods.annotations | toYaml | nindent 8 }}
    spec:
      {{- include "sallyport.pod" (list . "nats" 1000) | nindent 6 }}
      containers:
        - name: nats
          image: {{ quote .Values.nats.image }}
          command: [sh, /etc/nats/start.sh]
          args: [--config, /etc/nats/nats.conf, --addr, {{ quote .Values.listenAddress }}]
          env:
            {{- include "sallyport.fromSecret" (list "NATS_TOKEN" (include "sallyport.keysSecret" .) "NATS_TOKEN") | nindent 12 }}
          ports:
            - { name: nats, containerPort: 4222 }
            - { name: monitor, containerPort: 8222 }
          startupProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /varz, port: monitor }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            {{- toYaml .Values.nats.resources | nindent 12 }}
          {{- include "sallyport.containerSecurity" . | nindent 10 }}
          volumeMounts:
            - { name: data, mountPath: /var/lib/nats }
            - { name: files, mountPath: /etc/nats, readOnly: true }
            {{- if .Values.tls.enabled }}
            - { name: tls, mountPath: /etc/sallyport/tls, readOnly: true }
            {{- end }}
      volumes:
        - name: files
          configMap:
            name: {{ include "sallyport.name" $it }}
        {{- if .Values.tls.enabled }}
        - name: tls
          {{- include "sallyport.tlsVolume" . | nindent 10 }}
        {{- end }}
  {{- include "sallyport.dataClaim" .Values.nats.storage | nindent 2 }}
{{- end }}
