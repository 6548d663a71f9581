{{/* The peer that is some of this release's components. It takes the root context and a list of them. */}}
{{- define "sallyport.peer" -}}
podSelector:
  matchLabels:
    {{- include "sallyport.releaseSelector" (first .) | nindent 4 }}
  matchExpressions:
    - key: app.kubernetes.io/component
      operator: In
      values: {{ last . | toJson }}
{{- end -}}

{{/* A rule for such a peer. It takes the root context, `from` or `to`, the components and the port. */}}
{{- define "sallyport.rule" -}}
- {{ index . 1 }}:
    - {{- include "sallyport.peer" (list (first .) (index . 2)) | nindent 6 }}
  ports: [{ protocol: TCP, port: {{ last . }} }]
{{- end -}}

{{/* Who may reach a component, as a list of rules. */}}
{{- define "sallyport.ingressRules" -}}
{{- $root := first . -}}
{{- $component := last . -}}
{{- $policy := $root.Values.networkPolicy -}}
{{- $metrics := $root.Values.telemetry.metrics -}}
{{- $isService := hasKey $root.Values.services $component -}}
{{- if eq $component "gateway" }}
{{ include "sallyport.rule" (list $root "from" (list "test") 8080) }}
{{- with $policy.clients }}
- from: {{ toJson . }}
  ports: [{ protocol: TCP, port: 8080 }, { protocol: TCP, port: 50051 }]
{{- end }}
{{- else if $isService }}
{{ include "sallyport.rule" (list $root "from" (list "gateway") 50051) }}
{{- else if has $component (list "postgresql" "nats") }}
{{ include "sallyport.rule" (list $root "from" (include "sallyport.stateful" $root | splitList " ") (eq $component "nats" | ternary 4222 5432)) }}
{{- end }}
{{- if and $isService $metrics.enabled $policy.scrapers }}
- from: {{ toJson $policy.scrapers }}
  ports: [{ protocol: TCP, port: {{ int $metrics.port }} }]
{{- end }}
{{- end -}}

{{/* What a component may reach, DNS aside, as a list of rules. */}}
{{- define "sallyport.egressRules" -}}
{{- $root := first . -}}
{{- $component := last . -}}
{{- $values := $root.Values -}}
{{- $given := $values.networkPolicy.egress -}}
{{- $rules := list -}}
{{- if eq $component "test" }}
{{ include "sallyport.rule" (list $root "to" (list "gateway") 8080) }}
{{- else if eq $component "gateway" }}
{{ include "sallyport.rule" (list $root "to" (include "sallyport.services" $root | splitList " " | rest) 50051) }}
{{- end }}
{{- if has $component (include "sallyport.stateful" $root | splitList " ") }}
{{- range $server, $port := dict "postgresql" 5432 "nats" 4222 }}
{{- if (get $values $server).bundled }}
{{ include "sallyport.rule" (list $root "to" (list $server) $port) }}
{{- else }}
{{- $rules = concat $rules (get $given $server) }}
{{- end }}
{{- end }}
{{- end }}
{{- if and (hasKey $values.services $component) $values.telemetry.otlp.endpoint }}
{{- $rules = concat $rules $given.otlp }}
{{- end }}
{{- $outside := get (dict "gateway" "providers" "audit" "sinks" "inference" ($values.models.download | ternary "modelHub" "")) $component }}
{{- if $outside }}
{{- $rules = concat $rules (get $given $outside) }}
{{- if $values.egress.proxy }}
{{- $rules = concat $rules $given.proxy }}
{{- else }}
{{- with $values.networkPolicy.internetPorts }}
- to:
    - ipBlock:
        cidr: 0.0.0.0/0
        except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
    - ipBlock:
        cidr: 2000::/3
  ports:
    {{- range . }}
    - { protocol: TCP, port: {{ int . }} }
    {{- end }}
{{- end }}
{{- if and $values.egress.privateRanges (ne $component "inference") }}
- to:
    {{- range $values.egress.privateRanges }}
    - ipBlock: { cidr: {{ quote . }} }
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
{{- with $rules }}
{{ toYaml . }}
{{- end }}
{{- end -}}
