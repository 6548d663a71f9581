# Alerting rules for Sallyport's metrics. docs/telemetry.md describes the metrics, and docs/operations.md the failures.
groups:
  - name: sallyport-requests
    rules:
      - alert: SallyportNoGatewayReady
        expr: absent(sallyport_ready == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No gateway is ready, or none is being scraped.
          description: GET /ready on a gateway names what is missing.

      - alert: SallyportGatewayNotReady
        expr: sallyport_ready == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The gateway {{ $labels.instance }} cannot decide requests.
          description: Its GET /ready names what is missing.

      - alert: SallyportServerErrors
        # A 502 is a provider's failure, which has an alert of its own.
        expr: |
          sum by (job) (rate(sallyport_http_requests_total{status=~"5..", status!="502", route!~"/health|/ready"}[5m]))
            / sum by (job) (rate(sallyport_http_requests_total{route!~"/health|/ready"}[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of requests get a server error.'
          description: A gateway answers 503 when it cannot inspect or record a request, or when no model is available.

      - alert: SallyportServiceFailing
        expr: |
          sum by (job, callee) (rate(sallyport_call_duration_seconds_count{result=~"unavailable|fault"}[5m]))
            / sum by (job, callee) (rate(sallyport_call_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the calls to {{ $labels.callee }} fail.'
          description: Look at that service's processes and log.

      - alert: SallyportProviderFailing
        expr: |
          sum by (job, provider, model) (rate(sallyport_provider_calls_total{result=~"failed|rate_limited"}[5m]))
            / sum by (job, provider, model) (rate(sallyport_provider_calls_total[5m])) > 0.2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the calls to {{ $labels.provider }} ({{ $labels.model }}) fail.'
          description: Fallbacks serve the models that have them. The kill switch takes a model out by hand.

  - name: sallyport-inspection
    rules:
      - alert: SallyportInspectionDegraded
        expr: sum by (job, cause) (rate(sallyport_degraded_total{cause!="config_stale"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Requests are being decided without {{ $labels.cause }}.
          description: Where on_detector_failure is open, or the models are missing, such text goes ahead without that check.

      - alert: SallyportConfigStale
        expr: sallyport_config_stale == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The gateway {{ $labels.instance }} is cut off from the database.
          description: It serves its last configuration, so revoked keys and the kill switch do not reach it.

  - name: sallyport-audit
    rules:
      - alert: SallyportRecordsNotDurable
        expr: sum by (job) (rate(sallyport_audit_append_duration_seconds_count{result!="ok"}[1m])) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Audit records cannot be written to the bus, so their requests are refused.
          description: NATS is down or full. Under serve, the disk is full or the database has stalled.

      - alert: SallyportAuditBacklog
        expr: max by (job) (sallyport_audit_backlog_age_seconds) > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Audit records have waited {{ $value | humanizeDuration }} to be stored.
          description: They are safe on the bus until it is full. The audit service or the database is down or too slow.

      - alert: SallyportSinkLagging
        expr: max by (job) (sallyport_sink_lag_seconds) > 600
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A SIEM sink is {{ $value | humanizeDuration }} behind.
          description: The audit service logs the sink's id, and GET /api/admin/siem-sinks gives its last error.

  - name: sallyport-capacity
    rules:
      - alert: SallyportQueueFull
        expr: sum by (job, component) (rate(sallyport_queue_refusals_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.component }} refuses work because its queue is full.'
          description: Add replicas. One key may fill only half of a queue, so a single busy caller also causes this.

      - alert: SallyportEventLoopSlow
        expr: nodejs_eventloop_lag_p99_seconds > 0.25 and on (job, instance) sallyport_build_info
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.component }} at {{ $labels.instance }} is short of CPU.'
          description: Add replicas, or raise its CPU limit.
