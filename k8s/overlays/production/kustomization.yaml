# Copy this folder, and put your own values in it. The three Secrets are yours to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: isolume
resources:
  - ../../base
  - dicom.yaml
images:
  - {name: isolume, newName: registry.example.org/isolume}
configMapGenerator:
  - name: isolume-settings
    literals:
      - database=jdbc:postgresql://db.example.org:5432/isolume?sslmode=verify-full&sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory
      - database-user=isolume
      - time-zone=Europe/Brussels
      - dicom-callers=READ*@10.0.0.0/8
      - pacs=PACS@pacs.example.org:104
      - pacs-web=https://pacs.example.org/dicom-web
patches:
  - target: {kind: Deployment, name: isolume-gateway}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --pacs=$(PACS)}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --pacs-web=$(PACS_WEB)}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: PACS
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: pacs}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: PACS_WEB
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: pacs-web}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: ISOLUME_PACS_CREDENTIALS
          valueFrom:
            secretKeyRef: {name: isolume-secrets, key: pacs-credentials, optional: true}
  # Local keeps each caller's address, on which the sign-in limit rests. DICOM has its own Service.
  - target: {kind: Service, name: isolume-gateway}
    patch: |-
      - {op: add, path: /spec/type, value: LoadBalancer}
      - {op: add, path: /spec/externalTrafficPolicy, value: Local}
      - {op: test, path: /spec/ports/2/name, value: dicom}
      - {op: remove, path: /spec/ports/2}
