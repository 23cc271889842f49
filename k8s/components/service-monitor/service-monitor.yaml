apiVersion: v1
kind: Service
metadata:
  name: isolume-metrics
  labels: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: metrics}
spec:
  selector: {app.kubernetes.io/name: isolume}
  clusterIP: None
  # A replica that has lost its database is the one whose metrics are wanted.
  publishNotReadyAddresses: true
  ports:
    - {name: metrics, port: 9090, targetPort: metrics}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: isolume
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: metrics}
  endpoints:
    - {port: metrics, interval: 30s}
