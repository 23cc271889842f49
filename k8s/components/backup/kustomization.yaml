# A backup each night, kept for 14 days. The overlay's images must name the image and its tag.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - backup.yaml
