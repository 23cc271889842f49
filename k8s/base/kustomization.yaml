# An overlay adds the ConfigMap isolume-settings and three Secrets: see docs/reference/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - gateway.yaml
  - fleet.yaml
  - compliance.yaml
  - profile.yaml
  - clut.yaml
  - network-policies.yaml
labels:
  - pairs: {app.kubernetes.io/name: isolume}
    includeSelectors: true
images:
  - {name: isolume, newTag: 0.3.0}
patches:
  - target: {kind: Deployment}
    path: every-pod.yaml
  - target: {kind: Deployment}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --bind=$(BIND_ADDRESS)}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --metrics-port=9090}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --tls-certificate=/etc/isolume/tls/tls.crt}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --tls-key=/etc/isolume/tls/tls.key}
  # The gateway has a certificate of its own, for its public name.
  - patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: isolume-gateway}
      spec:
        template:
          spec:
            volumes:
              - name: tls
                secret: {secretName: isolume-gateway-tls}
