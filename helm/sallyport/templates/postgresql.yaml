{{- define "sallyport.postgresqlFiles" -}}
start.sh: |
  {{- .Files.Get "files/start-postgresql.sh" | trim | nindent 2 }}
pg_hba.conf: |
  # The superuser has no password, and is reached only from inside the pod.
  local all postgres trust
  {{ .Values.tls.enabled | ternary "hostssl" "host" }} sallyport sallyport all scram-sha-256
postgresql.conf: |
  hba_file = '/etc/postgresql/pg_hba.conf'
  unix_socket_directories = '/var/run/postgresql'
  max_connections = {{ int .Values.postgresql.maxConnections }}
  # A failed statement would be logged with its values.
  log_min_error_statement = panic
  log_error_verbosity = terse
  {{- if .Values.tls.enabled }}
  ssl = on
  ssl_cert_file = '/etc/sallyport/tls/tls.crt'
  ssl_key_file = '/etc/sallyport/tls/tls.key'
  {{- end }}
{{- end }}
{{- if .Values.postgresql.bundled }}
{{- $it := list . "postgresql" }}
{{- $files := include "sallyport.postgresqlFiles" . }}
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
    - { name: postgresql, port: 5432, targetPort: postgresql }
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
      {{- /* The image's own `postgres` account. */}}
      {{- include "sallyport.pod" (list . "postgresql" 999) | nindent 6 }}
      terminationGracePeriodSeconds: 60
      containers:
        - name: postgresql
          image: {{ quote .Values.postgresql.image }}
          command: [sh, /etc/postgresql/start.sh]
          args: [--config-file=/etc/postgresql/postgresql.conf, -h, {{ quote .Values.listenAddress }}]
          env:
            - { name: PGDATA, value: /var/lib/postgresql/data/cluster }
            - { name: PGHOST, value: /var/run/postgresql }
            - { name: PGUSER, value: postgres }
            {{- include "sallyport.fromSecret" (list "POSTGRES_PASSWORD" (include "sallyport.keysSecret" .) "POSTGRES_PASSWORD") | nindent 12 }}
          ports:
            - { name: postgresql, containerPort: 5432 }
          {{- /* No liveness probe: the server ends if it cannot go on, and one that is recovering must be left to. */}}
          readinessProbe:
            exec:
              command: [pg_isready]
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            {{- toYaml .Values.postgresql.resources | nindent 12 }}
          {{- include "sallyport.containerSecurity" . | nindent 10 }}
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: files, mountPath: /etc/postgresql, readOnly: true }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: shared-memory, mountPath: /dev/shm }
            {{- if .Values.tls.enabled }}
            - { name: tls, mountPath: /etc/sallyport/tls, readOnly: true }
            {{- end }}
      volumes:
        - name: files
          configMap:
            name: {{ include "sallyport.name" $it }}
        - { name: socket, emptyDir: {} }
        - { name: shared-memory, emptyDir: { medium: Memory } }
        {{- if .Values.tls.enabled }}
        - name: tls
          {{- include "sallyport.tlsVolume" . | nindent 10 }}
        {{- end }}
  {{- include "sallyport.dataClaim" .Values.postgresql.storage | nindent 2 }}
{{- end }}
