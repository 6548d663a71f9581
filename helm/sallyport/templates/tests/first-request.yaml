apiVersion: v1
kind: Pod
metadata:
  {{- include "sallyport.metadata" (list . "test") | nindent 2 }}
    {{- with .Values.pods.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  annotations:
    {{- merge (dict "helm.sh/hook" "test" "helm.sh/hook-delete-policy" "before-hook-creation") .Values.pods.annotations | toYaml | nindent 4 }}
spec:
  {{- include "sallyport.pod" (list . "test" 1000) | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      {{- include "sallyport.image" . | nindent 6 }}
      command: [node, --input-type=module, --eval]
      args:
        - |
          {{- .Files.Get "files/first-request.mjs" | trim | nindent 10 }}
      env:
        - name: SALLYPORT_URL
          value: http://{{ include "sallyport.name" (list . "gateway") }}:8080
        {{- include "sallyport.fromSecret" (list "SALLYPORT_KEY" (include "sallyport.keysSecret" .) "SALLYPORT_ADMIN_KEY") | nindent 8 }}
      resources:
        requests: { cpu: 50m, memory: 64Mi }
        limits: { memory: 256Mi }
      {{- include "sallyport.containerSecurity" . | nindent 6 }}
