{{- if .Values.ingress.enabled }}
{{- $ingress := .Values.ingress }}
{{- $limits := .Values.limits }}
{{- /* Longer than the gateway waits for a provider, so that the client gets the gateway's own error. */}}
{{- $longestWait := max ($limits.SALLYPORT_PROVIDER_FIRST_BYTE_TIMEOUT_MS | default 600000) ($limits.SALLYPORT_PROVIDER_IDLE_TIMEOUT_MS | default 300000) }}
{{- $seconds := add (div $longestWait 1000) 120 }}
{{- $bodyBytes := $limits.SALLYPORT_MAX_BODY_BYTES | default 33554432 | int64 }}
{{- range $port, $host := dict "http" $ingress.host "grpc" $ingress.grpcHost }}
{{- if $host }}
{{- $own := dict
  "nginx.ingress.kubernetes.io/proxy-buffering" "off"
  "nginx.ingress.kubernetes.io/proxy-request-buffering" "off"
  "nginx.ingress.kubernetes.io/proxy-body-size" (toString $bodyBytes)
  "nginx.ingress.kubernetes.io/proxy-read-timeout" (toString $seconds)
  "nginx.ingress.kubernetes.io/proxy-send-timeout" (toString $seconds)
  "nginx.org/proxy-buffering" "false"
  "nginx.org/client-max-body-size" (toString $bodyBytes)
  "nginx.org/proxy-read-timeout" (print $seconds "s")
  "nginx.org/proxy-send-timeout" (print $seconds "s")
}}
{{- $service := include "sallyport.name" (list $ "gateway") }}
{{- if eq $port "grpc" }}
{{- $_ := set $own "nginx.ingress.kubernetes.io/backend-protocol" "GRPC" }}
{{- $_ := set $own "nginx.org/grpc-services" $service }}
{{- end }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "sallyport.metadata" (list $ "gateway" $port) | nindent 2 }}
  annotations:
    {{- mergeOverwrite $own $ingress.annotations | toYaml | nindent 4 }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - hosts: [{{ quote $host }}]
      secretName: {{ quote . }}
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ $service }}
                port:
                  name: {{ $port }}
{{- end }}
{{- end }}
{{- end }}
