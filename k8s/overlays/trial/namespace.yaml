apiVersion: v1
kind: Namespace
metadata:
  name: isolume
  labels: {pod-security.kubernetes.io/enforce: restricted}
