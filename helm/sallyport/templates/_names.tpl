{{/* A template that takes a list takes the root context first, and then a component's name. */}}

{{/* Short enough for the longest suffix, the migration job's. A long name keeps a hash of itself. */}}
{{- define "sallyport.fullname" -}}
{{- $release := .Release.Name -}}
{{- $name := .Values.fullnameOverride | default (contains "sallyport" $release | ternary $release (print $release "-sallyport")) -}}
{{- if gt (len $name) 40 -}}
{{ trunc 33 $name }}-{{ sha256sum $name | trunc 6 }}
{{- else -}}
{{ $name }}
{{- end -}}
{{- end -}}

{{- define "sallyport.name" -}}
{{ include "sallyport.fullname" (first .) }}-{{ last . }}
{{- end -}}

{{- define "sallyport.releaseSelector" -}}
app.kubernetes.io/name: sallyport
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "sallyport.selector" -}}
{{ include "sallyport.releaseSelector" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end -}}

{{/* A third item, if there is one, ends the object's name in place of the component. */}}
{{- define "sallyport.metadata" -}}
{{- $root := first . -}}
name: {{ include "sallyport.name" . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "sallyport.selector" (slice . 0 2) | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
  helm.sh/chart: {{ print $root.Chart.Name "-" $root.Chart.Version | replace "+" "_" }}
{{- end -}}

{{/* YAML reads a bare `off` as false. */}}
{{- define "sallyport.profile" -}}
{{ .Values.models.profile | default "off" }}
{{- end -}}

{{/* The services that run, with spaces between. */}}
{{- define "sallyport.services" -}}
gateway scanner {{ if ne (include "sallyport.profile" .) "off" }}inference {{ end }}policy toolguard admin kill-switch audit
{{- end -}}

{{/* The components that get the database, NATS and the master key. */}}
{{- define "sallyport.stateful" -}}
gateway admin kill-switch audit migrate
{{- end -}}

{{/* The most replicas that a service, given as its values, can have. */}}
{{- define "sallyport.mostReplicas" -}}
{{ .autoscaling.enabled | ternary .autoscaling.maxReplicas (.replicas | default 1) | int }}
{{- end -}}

{{- define "sallyport.keysSecret" -}}
{{ .Values.keys.existingSecret | default (include "sallyport.name" (list . "keys")) }}
{{- end -}}

{{/* What that Secret must hold. */}}
{{- define "sallyport.keyNames" -}}
SALLYPORT_MASTER_KEY SALLYPORT_ADMIN_KEY SALLYPORT_INTERNAL_KEY
{{- if .Values.postgresql.bundled }} POSTGRES_PASSWORD{{ end }}
{{- if .Values.nats.bundled }} NATS_TOKEN{{ end }}
{{- end -}}

{{- define "sallyport.tlsSecret" -}}
{{ .Values.tls.existingSecret | default (include "sallyport.name" (list . "tls")) }}
{{- end -}}
