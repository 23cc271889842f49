# Has the Prometheus operator scrape every pod, as the job isolume.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - service-monitor.yaml
