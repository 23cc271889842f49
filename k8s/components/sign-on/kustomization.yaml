# Signing in at an OpenID Connect provider. Settings: oidc-issuer, oidc-client-id and oidc-role-claim.
# Secret: oidc-client-secret. Add an --oidc-role for each group that is not named isolume-ROLE.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment, name: "isolume-gateway"}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--oidc-issuer=$(OIDC_ISSUER)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: OIDC_ISSUER
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: oidc-issuer}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--oidc-client-id=$(OIDC_CLIENT_ID)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: OIDC_CLIENT_ID
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: oidc-client-id}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--oidc-role-claim=$(OIDC_ROLE_CLAIM)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: OIDC_ROLE_CLAIM
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: oidc-role-claim}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: ISOLUME_OIDC_CLIENT_SECRET
          valueFrom:
            secretKeyRef: {name: isolume-secrets, key: oidc-client-secret, optional: true}
