# Alerts by e-mail. Settings: smtp, smtp-from and smtp-user, which may be empty. Secret: smtp-password.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment, name: "isolume-fleet"}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--smtp=$(SMTP)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: SMTP
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: smtp}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--smtp-from=$(SMTP_FROM)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: SMTP_FROM
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: smtp-from}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--smtp-user=$(SMTP_USER)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: SMTP_USER
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: smtp-user}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: ISOLUME_SMTP_PASSWORD
          valueFrom:
            secretKeyRef: {name: isolume-secrets, key: smtp-password, optional: true}
