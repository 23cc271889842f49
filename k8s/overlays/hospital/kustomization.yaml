# The production overlay with every component. Copy both folders, and drop what you do not need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: isolume
resources:
  - ../production
components:
  - ../../components/ingress
  - ../../components/sign-on
  - ../../components/mail
  - ../../components/private-ca
  - ../../components/service-monitor
  - ../../components/backup
images:
  - {name: isolume, newName: registry.example.org/isolume, newTag: 0.3.0}
configMapGenerator:
  - name: isolume-settings
    behavior: merge
    literals:
      - public-url=https://qa.example.org
      - public-grpc=qa.example.org:443
      # The network of the Ingress controller's pods.
      - trusted-proxy=10.244.0.0/16
      - oidc-issuer=https://id.example.org/realms/hospital
      - oidc-client-id=isolume
      - oidc-role-claim=roles
      - smtp=smtp://mail.example.org:587
      - smtp-from=isolume@example.org
      - smtp-user=
patches:
  - target: {kind: Ingress}
    patch: |-
      - {op: replace, path: /spec/rules/0/host, value: qa.example.org}
      - {op: replace, path: /spec/tls/0/hosts/0, value: qa.example.org}
