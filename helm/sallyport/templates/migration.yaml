{{- /*
An ordinary object, and not a hook. A pre-install hook would wait for a bundled database that is installed after it, and
under --wait a post-install hook would wait for services that wait for it. The services hold back by themselves.
*/}}
{{- define "sallyport.migrationSpec" -}}
{{- $it := list . "migrate" -}}
backoffLimit: 6
{{- with .Values.migration.ttlSecondsAfterFinished }}
ttlSecondsAfterFinished: {{ int . }}
{{- end }}
template:
  metadata:
    labels:
      {{- include "sallyport.podLabels" $it | nindent 6 }}
    {{- with .Values.pods.annotations }}
    annotations:
      {{- toYaml . | nindent 6 }}
    {{- end }}
  spec:
    {{- include "sallyport.pod" (list . "migrate" 1000) | nindent 4 }}
    restartPolicy: Never
    containers:
      - name: migrate
        {{- include "sallyport.image" . | nindent 8 }}
        args: [migrate, --wait, {{ int .Values.migration.waitSeconds | quote }}]
        {{- include "sallyport.env" $it | nindent 8 }}
        resources:
          {{- toYaml .Values.migration.resources | nindent 10 }}
        {{- include "sallyport.containerSecurity" . | nindent 8 }}
        {{- include "sallyport.volumeMounts" $it | nindent 8 }}
    {{- include "sallyport.volumes" $it | nindent 4 }}
{{- end }}
{{- $spec := include "sallyport.migrationSpec" . }}
{{- /* A Job cannot be changed, so each revision has its own. The hash is for `helm template`, whose revision is always 1. */}}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "sallyport.metadata" (list . "migrate" (printf "migrate-%d-%s" .Release.Revision (sha256sum $spec | trunc 6))) | nindent 2 }}
spec:
  {{- $spec | nindent 2 }}
