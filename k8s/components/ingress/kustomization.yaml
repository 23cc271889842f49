# An Ingress for the dashboard and gRPC. Settings: public-url, public-grpc and trusted-proxy.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ingress.yaml
patches:
  - target: {kind: Deployment, name: "isolume-(gateway|fleet)"}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--public-url=$(PUBLIC_URL)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: PUBLIC_URL
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: public-url}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--public-grpc=$(PUBLIC_GRPC)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: PUBLIC_GRPC
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: public-grpc}
  - target: {kind: Deployment, name: "isolume-gateway"}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--trusted-proxy=$(TRUSTED_PROXY)"}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: TRUSTED_PROXY
          valueFrom:
            configMapKeyRef: {name: isolume-settings, key: trusted-proxy}
  - patch: |-
      apiVersion: v1
      kind: Service
      metadata: {name: isolume-gateway}
      spec: {type: ClusterIP, externalTrafficPolicy: null}
