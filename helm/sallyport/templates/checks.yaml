{{- /* What values.schema.json cannot say: values that contradict one another. All are reported at once. It makes no object. */}}
{{- $v := .Values }}
{{- $faults := list }}

{{- if not (regexMatch "^[a-z][-a-z0-9]*$" (include "sallyport.fullname" .)) }}
{{- $faults = append $faults "fullnameOverride must be set, since a Service's name starts with a letter and has no dots, unlike this release's" }}
{{- end }}
{{- if and $v.image.tag $v.image.digest }}
{{- $faults = append $faults "image.tag and image.digest are both set" }}
{{- end }}
{{- range $key, $labels := dict "pods.labels" $v.pods.labels "telemetry.metrics.podMonitor.labels" $v.telemetry.metrics.podMonitor.labels }}
{{- range $label, $_ := (include "sallyport.metadata" (list $ "any") | fromYaml).labels }}
{{- if hasKey $labels $label }}
{{- $faults = append $faults (printf "%s sets %s, which is the chart's own" $key $label) }}
{{- end }}
{{- end }}
{{- end }}

{{- range $server := list "postgresql" "nats" }}
{{- $own := get $v $server }}
{{- if and $own.bundled $own.external.existingSecret }}
{{- $faults = append $faults (printf "%s.external.existingSecret is set, but %s.bundled is true" $server $server) }}
{{- else if not (or $own.bundled $own.external.existingSecret) }}
{{- $faults = append $faults (printf "%s.external.existingSecret must be set when %s.bundled is false" $server $server) }}
{{- end }}
{{- end }}
{{- if and $v.tls.existingSecret (not $v.tls.enabled) }}
{{- $faults = append $faults "tls.existingSecret is set, but tls.enabled is false" }}
{{- end }}

{{- $resources := dict "postgresql" $v.postgresql.resources "nats" $v.nats.resources "migration" $v.migration.resources }}
{{- $pods := 1 }}
{{- range $name, $own := $v.services }}
{{- $key := print "services." $name }}
{{- $_ := set $resources $key $own.resources }}
{{- if $own.autoscaling.enabled }}
{{- if $own.replicas }}
{{- $faults = append $faults (printf "%s.replicas is set, but %s.autoscaling.enabled is true" $key $key) }}
{{- end }}
{{- if gt (int $own.autoscaling.minReplicas) (int $own.autoscaling.maxReplicas) }}
{{- $faults = append $faults (printf "%s.autoscaling.minReplicas is above its maxReplicas" $key) }}
{{- end }}
{{- if not (dig "requests" "cpu" "" $own.resources) }}
{{- $faults = append $faults (printf "%s.resources.requests.cpu must be set, since the autoscaler aims at a share of it" $key) }}
{{- end }}
{{- end }}
{{- if has $name (include "sallyport.stateful" $ | splitList " ") }}
{{- /* With the quarter more that a rolling update adds. */}}
{{- $pods = add $pods (include "sallyport.mostReplicas" $own | mulf 1.25 | ceil | int) }}
{{- end }}
{{- end }}
{{- if and $v.postgresql.bundled (gt (mul $pods 8) (int $v.postgresql.maxConnections)) }}
{{- $faults = append $faults (printf "postgresql.maxConnections must be at least %d for this many replicas" (mul $pods 8)) }}
{{- end }}
{{- range $key, $own := $resources }}
{{- range $kind, $limit := $own.limits }}
{{- $request := dig "requests" $kind 0 $own }}
{{- if gt (include "sallyport.amount" $request | float64) (include "sallyport.amount" $limit | float64) }}
{{- $faults = append $faults (printf "%s.resources.requests.%s is above its limit" $key $kind) }}
{{- end }}
{{- end }}
{{- end }}

{{- $cache := $v.models.cache }}
{{- if and $cache.persistent $cache.existingClaim }}
{{- $faults = append $faults "models.cache.persistent and models.cache.existingClaim are both set" }}
{{- end }}
{{- if eq (include "sallyport.profile" .) "off" }}
{{- if or $cache.persistent $cache.existingClaim }}
{{- $faults = append $faults "models.cache has a claim, but models.profile is off" }}
{{- end }}
{{- else if not (or $v.models.download $cache.existingClaim) }}
{{- $faults = append $faults "models.cache.existingClaim must be set when models.download is false" }}
{{- end }}
{{- if and $v.models.hub (not $v.models.download) }}
{{- $faults = append $faults "models.hub is set, but models.download is false" }}
{{- end }}
{{- if and $cache.persistent (eq $cache.accessMode "ReadWriteOnce") (ne (include "sallyport.mostReplicas" $v.services.inference) "1") }}
{{- $faults = append $faults "models.cache.accessMode is ReadWriteOnce, but services.inference may have several replicas" }}
{{- end }}

{{- if and $v.ingress.enabled (not $v.ingress.host) }}
{{- $faults = append $faults "ingress.host must be set when ingress.enabled is true" }}
{{- end }}
{{- if and $v.ingress.enabled $v.ingress.grpcHost }}
{{- if eq $v.ingress.grpcHost $v.ingress.host }}
{{- $faults = append $faults "ingress.grpcHost must differ from ingress.host" }}
{{- end }}
{{- if not $v.ingress.tlsSecret }}
{{- $faults = append $faults "ingress.tlsSecret must be set with ingress.grpcHost, since controllers speak HTTP/2 only over TLS" }}
{{- end }}
{{- end }}
{{- if and $v.telemetry.metrics.podMonitor.enabled (not $v.telemetry.metrics.enabled) }}
{{- $faults = append $faults "telemetry.metrics.podMonitor.enabled is true, but telemetry.metrics.enabled is false" }}
{{- end }}
{{- if has (int $v.telemetry.metrics.port) (list 8080 50051 50052) }}
{{- $faults = append $faults "telemetry.metrics.port is one that the services use: 8080, 50051 or 50052" }}
{{- end }}

{{- with $v.networkPolicy }}
{{- if .enabled }}
{{- $needs := dict
  "postgresql" (list (not $v.postgresql.bundled) "the external PostgreSQL")
  "nats" (list (not $v.nats.bundled) "the external NATS")
  "proxy" (list $v.egress.proxy "egress.proxy")
  "otlp" (list $v.telemetry.otlp.endpoint "telemetry.otlp.endpoint")
  "modelHub" (list (and $v.models.hub (not $v.egress.proxy) (ne (include "sallyport.profile" $) "off")) "models.hub at a private address")
  "dns" (list true "DNS")
}}
{{- range $key, $need := $needs }}
{{- if and (first $need) (not (get $v.networkPolicy.egress $key)) }}
{{- $faults = append $faults (printf "networkPolicy.egress.%s must have a rule, or no pod can reach %s" $key (last $need)) }}
{{- end }}
{{- end }}
{{- if and (ne $v.gateway.service.type "ClusterIP") (not (toJson .clients | contains "\"ipBlock\"")) }}
{{- $faults = append $faults "networkPolicy.clients must have an ipBlock, since gateway.service.type lets in callers that are not pods" }}
{{- end }}
{{- if and $v.ingress.enabled (not .clients) }}
{{- $faults = append $faults "networkPolicy.clients must admit the ingress controller when ingress.enabled is true" }}
{{- end }}
{{- if and $v.telemetry.metrics.podMonitor.enabled (not .scrapers) }}
{{- $faults = append $faults "networkPolicy.scrapers must admit Prometheus when telemetry.metrics.podMonitor.enabled is true" }}
{{- end }}
{{- end }}
{{- end }}

{{- /* A Secret that is not there yet is let be, since an operator may be about to make it. */}}
{{- $secrets := dict
  "keys" (list $v.keys.existingSecret (include "sallyport.keyNames" .))
  "tls" (list $v.tls.existingSecret "ca.crt tls.crt tls.key")
  "extraCa" (list $v.extraCa.existingSecret $v.extraCa.key)
  "postgresql.external" (list $v.postgresql.external.existingSecret $v.postgresql.external.key)
  "nats.external" (list $v.nats.external.existingSecret $v.nats.external.key)
}}
{{- range $key, $secret := $secrets }}
{{- with and (first $secret) (lookup "v1" "Secret" $.Release.Namespace (first $secret)) }}
{{- $data := .data | default dict }}
{{- range $name := last $secret | splitList " " }}
{{- $value := get $data $name | b64dec }}
{{- $start := printf "%s.existingSecret names the Secret %s," $key (first $secret) }}
{{- if not $value }}
{{- $faults = append $faults (printf "%s which has no %s" $start $name) }}
{{- else if and (regexMatch "^SALLYPORT_.*_KEY$" $name) (lt (trim $value | len) 24) }}
{{- $faults = append $faults (printf "%s whose %s must have 24 characters or more" $start $name) }}
{{- else if and (eq $name "NATS_TOKEN") (not (regexMatch "^[-\\w]+\\r?\\n?$" $value)) }}
{{- $faults = append $faults (printf "%s whose NATS_TOKEN goes in a URL, so it may have only letters, digits, - and _" $start) }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}

{{- with $faults }}
{{- fail (print "\n- " (join "\n- " .)) }}
{{- end }}

{{- /* A Kubernetes quantity, as a plain number. */}}
{{- define "sallyport.amount" -}}
{{- $text := toString . -}}
{{- $unit := regexFind "[A-Za-z]+$" $text -}}
{{- $factors := dict "" 1 "m" 0.001 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 -}}
{{ mulf (trimSuffix $unit $text) (get $factors $unit) }}
{{- end }}
