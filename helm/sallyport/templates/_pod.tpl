{{- define "sallyport.podLabels" -}}
{{ include "sallyport.selector" . }}
{{- with (first .).Values.pods.labels }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{/* What every pod's spec has. It takes the root context, the component and the user's id. */}}
{{- define "sallyport.pod" -}}
{{- $values := (first .).Values -}}
{{- $own := get $values.services (index . 1) | default dict -}}
automountServiceAccountToken: false
{{- /* The variables that Kubernetes makes for Services would start with SALLYPORT_ too. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ last . }}
  runAsGroup: {{ last . }}
  fsGroup: {{ last . }}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
{{- with $values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $field := list "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- with get $own $field | default (get $values.pods $field) }}
{{ dict $field . | toYaml }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "sallyport.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end -}}

{{- define "sallyport.image" -}}
{{- $image := .Values.image -}}
{{- if $image.digest -}}
image: {{ print $image.repository "@" $image.digest | quote }}
{{- else -}}
image: {{ print $image.repository ":" (include "sallyport.plain" ($image.tag | default .Chart.AppVersion)) | quote }}
{{- end }}
imagePullPolicy: {{ $image.pullPolicy }}
{{- end -}}

{{/* A string, or a whole number that Helm would otherwise print as 1e+06. */}}
{{- define "sallyport.plain" -}}
{{ if kindIs "float64" . }}{{ int64 . }}{{ else }}{{ . }}{{ end }}
{{- end -}}

{{/* PostgreSQL takes a key that root owns only if others cannot read it. The mode is 0440. */}}
{{- define "sallyport.tlsVolume" -}}
secret:
  secretName: {{ include "sallyport.tlsSecret" . | quote }}
  defaultMode: 288
{{- end -}}

{{/* The folders of one of Sallyport's own containers: by name, each one's `mount` and its `source`. */}}
{{- define "sallyport.folders" -}}
{{- $root := first . -}}
{{- $component := last . -}}
{{- $values := $root.Values -}}
tmp:
  mount: { mountPath: /tmp }
  source: { emptyDir: { sizeLimit: 256Mi } }
{{- if $values.tls.enabled }}
tls:
  mount: { mountPath: /etc/sallyport/tls, readOnly: true }
  source: {{- include "sallyport.tlsVolume" $root | nindent 4 }}
{{- end }}
{{- with $values.extraCa.existingSecret }}
extra-ca:
  mount: { mountPath: /etc/sallyport/extra-ca, readOnly: true }
  source:
    secret:
      secretName: {{ quote . }}
      items: [{ key: {{ quote $values.extraCa.key }}, path: ca.crt }]
{{- end }}
{{- if eq $component "inference" }}
{{- $cache := $values.models.cache }}
models:
  mount: { mountPath: /var/cache/sallyport/models, readOnly: {{ not $values.models.download }} }
  source:
    {{- if or $cache.existingClaim $cache.persistent }}
    persistentVolumeClaim:
      claimName: {{ $cache.existingClaim | default (include "sallyport.name" (list $root "models")) | quote }}
      readOnly: {{ not $values.models.download }}
    {{- else }}
    emptyDir: { sizeLimit: {{ $cache.size }} }
    {{- end }}
{{- end }}
{{- if and (eq $component "scanner") $values.breachIndex.existingClaim }}
breach-index:
  mount: { mountPath: /var/lib/sallyport/breach-index, readOnly: true }
  source:
    persistentVolumeClaim: { claimName: {{ quote $values.breachIndex.existingClaim }}, readOnly: true }
{{- end }}
{{- end -}}

{{- define "sallyport.volumeMounts" -}}
volumeMounts:
  {{- range $name, $folder := include "sallyport.folders" . | fromYaml }}
  - name: {{ $name }}
    {{- toYaml $folder.mount | nindent 4 }}
  {{- end }}
{{- end -}}

{{- define "sallyport.volumes" -}}
volumes:
  {{- range $name, $folder := include "sallyport.folders" . | fromYaml }}
  - name: {{ $name }}
    {{- toYaml $folder.source | nindent 4 }}
  {{- end }}
{{- end -}}

{{/* The claim of a bundled server, from its `storage`. It outlives the release. */}}
{{- define "sallyport.dataClaim" -}}
volumeClaimTemplates:
  - metadata:
      name: data
    spec:
      accessModes: [ReadWriteOnce]
      {{- with .className }}
      storageClassName: {{ quote . }}
      {{- end }}
      resources:
        requests:
          storage: {{ .size }}
{{- end -}}
