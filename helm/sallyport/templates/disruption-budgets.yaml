{{- range $name := include "sallyport.services" . | splitList " " }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "sallyport.metadata" (list $ $name) | nindent 2 }}
spec:
  maxUnavailable: {{ (get $.Values.services $name).maxUnavailable }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "sallyport.selector" (list $ $name) | nindent 6 }}
{{- end }}
