{{- if and .Values.tls.enabled (not .Values.tls.existingSecret) }}
{{- $data := (lookup "v1" "Secret" .Release.Namespace (include "sallyport.tlsSecret" .)).data }}
{{- if not $data }}
{{- /* Every name that a later upgrade could need, since the authority's key is not kept. */}}
{{- $names := list }}
{{- range concat (without (keys .Values.services) "gateway") (list "nats" "postgresql") | sortAlpha }}
{{- $names = append $names (include "sallyport.name" (list $ .)) }}
{{- end }}
{{- $authority := genCA (print (include "sallyport.fullname" .) " authority") 3650 }}
{{- $own := genSignedCert (include "sallyport.fullname" .) nil $names 3650 $authority }}
{{- $data = dict "ca.crt" (b64enc $authority.Cert) "tls.crt" (b64enc $own.Cert) "tls.key" (b64enc $own.Key) }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "sallyport.metadata" (list . "tls") | nindent 2 }}
  annotations:
    {{- /* Or the upgrade that names it in tls.existingSecret would delete it, with the certificate that was put there. */}}
    helm.sh/resource-policy: keep
type: kubernetes.io/tls
data:
  {{- toYaml $data | nindent 2 }}
{{- end }}
