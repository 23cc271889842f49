# For a cluster of one node. Run k8s/make-secrets k8s/overlays/trial/secrets first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: isolume
resources:
  - ../../base
  - namespace.yaml
  - postgres.yaml
configMapGenerator:
  - name: isolume-settings
    literals:
      - database=jdbc:postgresql://isolume-postgres:5432/isolume
      - database-user=isolume
      - time-zone=UTC
      - dicom-callers=*
secretGenerator:
  - name: isolume-secrets
    files: [secrets/token, secrets/admin-password, secrets/database-password]
  - name: isolume-services-tls
    type: kubernetes.io/tls
    files: [secrets/ca.crt, tls.crt=secrets/services.crt, tls.key=secrets/services.key]
  - name: isolume-gateway-tls
    type: kubernetes.io/tls
    files: [tls.crt=secrets/gateway.crt, tls.key=secrets/gateway.key]
patches:
  - target: {kind: PersistentVolumeClaim, name: isolume-dicom-queue}
    patch: |-
      - {op: replace, path: /spec/accessModes, value: [ReadWriteOnce]}
      - {op: replace, path: /spec/resources/requests/storage, value: 5Gi}
  - target: {kind: Deployment}
    patch: |-
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests, value: {cpu: 100m, memory: 256Mi}}
