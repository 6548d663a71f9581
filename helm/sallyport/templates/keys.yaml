{{- if not .Values.keys.existingSecret }}
{{- $name := include "sallyport.keysSecret" . }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace $name).data | default dict }}
{{- $claim := print "data-" (include "sallyport.name" (list . "postgresql")) "-0" }}
{{- if and .Values.postgresql.bundled (not $kept.SALLYPORT_MASTER_KEY) (lookup "v1" "PersistentVolumeClaim" .Release.Namespace $claim) }}
{{- fail (printf "the claim %s holds a database, but the Secret %s with its master key is gone. Restore that Secret, name a copy in keys.existingSecret, or delete the claim to start afresh" $claim $name) }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "sallyport.metadata" (list . "keys") | nindent 2 }}
  annotations:
    {{- /* The database outlives the release, and cannot be opened without these. */}}
    helm.sh/resource-policy: keep
type: Opaque
data:
  {{- range $key := concat (include "sallyport.keyNames" . | splitList " ") (keys $kept) | uniq | sortAlpha }}
  {{ $key }}: {{ get $kept $key | default (randAlphaNum 48 | b64enc) | quote }}
  {{- end }}
{{- end }}
