{{- with .Values.models.cache }}
{{- if .persistent }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "sallyport.metadata" (list $ "inference" "models") | nindent 2 }}
spec:
  accessModes: [{{ .accessMode }}]
  {{- with .className }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ .size }}
{{- end }}
{{- end }}
