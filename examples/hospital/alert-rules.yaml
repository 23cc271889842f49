# Alert rules for Prometheus: list this file under rule_files, and scrape --metrics-port as the job
# "isolume". Every fleet replica reports the whole fleet, hence max and not sum.
groups:
  - name: isolume
    rules:
      - alert: IsolumeDown
        expr: up{job="isolume"} == 0
        for: 5m
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: IsolumeDatabaseDown
        # The gauge is then NaN, which alone differs from itself.
        expr: isolume_fleet_displays{state="failed"} != isolume_fleet_displays{state="failed"}
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} cannot read its database."
      - alert: IsolumeDisplaysFailed
        expr: max(isolume_fleet_displays{state="failed"}) > 0
        for: 1h
        annotations:
          summary: "Displays that have failed: {{ $value }}."
      - alert: IsolumeDisplaysUnknown
        expr: max(isolume_fleet_displays{state="unknown"}) / sum(max by (state) (isolume_fleet_displays)) > 0.2
        for: 1h
        annotations:
          summary: "The state of more than a fifth of the displays is unknown."
      - alert: IsolumeAlertsUndelivered
        expr: max(isolume_fleet_alerts_oldest_waiting_seconds) > 1800
        for: 5m
        annotations:
          summary: "An alert has waited over 30 minutes. 'isolume fleet alert routes' says why."
      - alert: IsolumeDicomQueueOld
        expr: max by (queue) (isolume_dicom_oldest_waiting_seconds) > 900
        for: 5m
        annotations:
          summary: "An instance has waited over 15 minutes in the queue {{ $labels.queue }}."
      - alert: IsolumeHttpSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(isolume_http_requests_seconds_bucket[10m]))) > 2.5
        for: 15m
        annotations:
          summary: "One HTTP request in twenty takes over 2.5 s."
      - alert: IsolumeGrpcSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(isolume_grpc_calls_seconds_bucket[10m]))) > 2.5
        for: 15m
        annotations:
          summary: "One gRPC call in twenty takes over 2.5 s."
      - alert: IsolumeProviderUnanswered
        expr: sum(increase(isolume_gateway_session_checks_total{outcome="unanswered"}[10m])) > 0
        for: 15m
        annotations:
          summary: "Sessions go on unchecked, since the identity provider does not answer."
