{{/* It takes the variable, the Secret and the key. */}}
{{- define "sallyport.fromSecret" -}}
- name: {{ first . }}
  valueFrom:
    secretKeyRef:
      name: {{ index . 1 | quote }}
      key: {{ last . | quote }}
{{- end -}}

{{/* The variables of a component that hold no secret, as a map. */}}
{{- define "sallyport.settings" -}}
{{- $root := first . -}}
{{- $component := last . -}}
{{- $values := $root.Values -}}
SALLYPORT_LOG_LEVEL: {{ $values.logLevel }}
SALLYPORT_PRIVATE_EGRESS: {{ join "," $values.egress.privateRanges | default "off" | quote }}
{{- range $name, $value := $values.limits }}
{{ $name }}: {{ include "sallyport.plain" $value | quote }}
{{- end }}
{{- if $values.tls.enabled }}
SALLYPORT_TLS_CA_FILE: /etc/sallyport/tls/ca.crt
SALLYPORT_TLS_CERT_FILE: /etc/sallyport/tls/tls.crt
SALLYPORT_TLS_KEY_FILE: /etc/sallyport/tls/tls.key
{{- end }}
{{- if $values.extraCa.existingSecret }}
NODE_EXTRA_CA_CERTS: /etc/sallyport/extra-ca/ca.crt
{{- end }}
{{- /* Its URL may hold a password. */}}
{{- if and $values.egress.proxy (has $component (list "gateway" "audit" "inference")) }}
SALLYPORT_EGRESS_PROXY: {{ quote $values.egress.proxy }}
{{- end }}
{{- if ne $component "migrate" }}
SALLYPORT_HOST: {{ quote $values.listenAddress }}
SALLYPORT_GRPC_PORT: "50051"
SALLYPORT_MODELS: {{ include "sallyport.profile" $root | quote }}
{{- if $values.telemetry.metrics.enabled }}
SALLYPORT_METRICS_PORT: {{ int $values.telemetry.metrics.port | quote }}
{{- end }}
{{- with $values.telemetry.otlp.endpoint }}
OTEL_EXPORTER_OTLP_ENDPOINT: {{ quote . }}
{{- end }}
{{- if eq $component "gateway" }}
SALLYPORT_PORT: "8080"
SALLYPORT_DRAIN_MS: {{ int $values.gateway.drainMs | quote }}
{{- range $name := without (keys $values.services) "gateway" }}
SALLYPORT_{{ upper $name | replace "-" "_" }}_ADDRESS: {{ include "sallyport.name" (list $root $name) }}:50051
{{- end }}
{{- else }}
SALLYPORT_PROBE_PORT: "50052"
{{- end }}
{{- end }}
{{- if eq $component "inference" }}
SALLYPORT_MODEL_DIR: /var/cache/sallyport/models
{{- /* The pod's memory request is for one model process. The autoscaler adds pods instead. */}}
SALLYPORT_MODEL_WORKERS: "1"
{{- with $values.models.hub }}
SALLYPORT_MODEL_HUB: {{ quote . }}
{{- end }}
{{- end }}
{{- if and (eq $component "scanner") $values.breachIndex.existingClaim }}
SALLYPORT_CREDINT_FILE: {{ print "/var/lib/sallyport/breach-index/" $values.breachIndex.file | quote }}
{{- end }}
{{- end -}}

{{/* The secrets of a component, and only those that it uses. */}}
{{- define "sallyport.secrets" -}}
{{- $root := first . -}}
{{- $component := last . -}}
{{- $values := $root.Values -}}
{{- $keys := include "sallyport.keysSecret" $root -}}
{{ include "sallyport.fromSecret" (list "SALLYPORT_INTERNAL_KEY" $keys "SALLYPORT_INTERNAL_KEY") }}
{{- if has $component (include "sallyport.stateful" $root | splitList " ") }}
{{ include "sallyport.fromSecret" (list "SALLYPORT_MASTER_KEY" $keys "SALLYPORT_MASTER_KEY") }}
{{- if $values.postgresql.bundled }}
{{ include "sallyport.fromSecret" (list "PGPASSWORD" $keys "POSTGRES_PASSWORD") }}
- name: DATABASE_URL
  value: postgres://sallyport@{{ include "sallyport.name" (list $root "postgresql") }}:5432/sallyport?sslmode=
    {{- $values.tls.enabled | ternary "verify-full&sslrootcert=/etc/sallyport/tls/ca.crt" "disable" }}
{{- else }}
{{ include "sallyport.fromSecret" (list "DATABASE_URL" $values.postgresql.external.existingSecret $values.postgresql.external.key) }}
{{- end }}
{{- if $values.nats.bundled }}
{{ include "sallyport.fromSecret" (list "NATS_TOKEN" $keys "NATS_TOKEN") }}
- name: NATS_URL
  value: {{ $values.tls.enabled | ternary "tls" "nats" }}://$(NATS_TOKEN)@{{ include "sallyport.name" (list $root "nats") }}:4222
{{- else }}
{{ include "sallyport.fromSecret" (list "NATS_URL" $values.nats.external.existingSecret $values.nats.external.key) }}
{{- end }}
{{- end }}
{{- if eq $component "migrate" }}
{{ include "sallyport.fromSecret" (list "SALLYPORT_ADMIN_KEY" $keys "SALLYPORT_ADMIN_KEY") }}
{{- with $values.providers.existingSecret }}
{{- range $name := list "SALLYPORT_OPENAI_API_KEY" "SALLYPORT_ANTHROPIC_API_KEY" "SALLYPORT_GOOGLE_API_KEY" }}
{{ include "sallyport.fromSecret" (list $name $values.providers.existingSecret $name) }}
      optional: true
{{- end }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "sallyport.env" -}}
{{- $values := (first .).Values -}}
{{- $settings := include "sallyport.settings" . | fromYaml -}}
{{- $secrets := include "sallyport.secrets" . -}}
{{- $taken := keys $settings -}}
{{- range fromYamlArray $secrets }}{{ $taken = append $taken .name }}{{ end -}}
env:
  {{- range $name, $value := $settings }}
  - name: {{ $name }}
    value: {{ quote $value }}
  {{- end }}
  {{- $secrets | nindent 2 }}
  {{- $own := get $values.services (last .) | default dict }}
  {{- range $key, $more := dict "pods.env" $values.pods.env (print "services." (last .) ".env") $own.env }}
  {{- range $more }}
  {{- if has .name $taken }}
  {{- fail (printf "%s sets %s, which is set already" $key .name) }}
  {{- end }}
  {{- $taken = append $taken .name }}
  {{- list . | toYaml | nindent 2 }}
  {{- end }}
  {{- end }}
{{- end -}}
