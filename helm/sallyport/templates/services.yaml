{{- range $name := include "sallyport.services" . | splitList " " }}
{{- $it := list $ $name }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "sallyport.metadata" $it | nindent 2 }}
  {{- if and (eq $name "gateway") $.Values.gateway.service.annotations }}
  annotations:
    {{- toYaml $.Values.gateway.service.annotations | nindent 4 }}
  {{- end }}
spec:
  selector:
    {{- include "sallyport.selector" $it | nindent 4 }}
  {{- if eq $name "gateway" }}
  type: {{ $.Values.gateway.service.type }}
  ports:
    - { name: http, port: 8080, targetPort: http, appProtocol: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
  {{- else }}
  {{- /* Gateways spread calls over the name's addresses. A virtual address would pin each gateway to one pod. */}}
  clusterIP: None
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
  {{- end }}
{{- end }}
