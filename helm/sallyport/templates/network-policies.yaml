{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sallyport.metadata" (list . "default-deny") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sallyport.releaseSelector" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
{{- $components := concat (include "sallyport.services" . | splitList " ") (list "migrate" "test") }}
{{- range list "postgresql" "nats" }}
{{- if (get $.Values .).bundled }}
{{- $components = append $components . }}
{{- end }}
{{- end }}
{{- range $component := $components }}
{{- $it := list $ $component }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sallyport.selector" $it | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- with include "sallyport.ingressRules" $it | trim }}
  ingress:
    {{- . | nindent 4 }}
  {{- end }}
  {{- /* A pod that reaches nothing gets no DNS either, since a query can carry text out. */}}
  {{- with include "sallyport.egressRules" $it | trim }}
  egress:
    {{- . | nindent 4 }}
    {{- with $.Values.networkPolicy.egress.dns }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- end }}
{{- end }}
{{- end }}
