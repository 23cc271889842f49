# Trusts the hospital's certificate authority, from the key ca.crt of the ConfigMap isolume-trusted-ca.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment, name: "isolume-(gateway|fleet)"}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--trust-ca=/etc/isolume/trusted/ca.crt"}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: trusted-ca, mountPath: /etc/isolume/trusted, readOnly: true}
      - op: add
        path: /spec/template/spec/volumes/-
        value:
          name: trusted-ca
          configMap: {name: isolume-trusted-ca}
