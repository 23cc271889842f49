# No connection comes in unless a policy below allows it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isolume-closed
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: isolume}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports:
        - port: 9090
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isolume-gateway
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: gateway}
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: 8443
        - port: 50051
        - port: 11112
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isolume-fleet
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: fleet}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: gateway}
      ports:
        - port: 50051
---
# These three call nothing.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isolume-stateless
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: isolume}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [profile, compliance, clut]}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: isolume}
            matchExpressions:
              - {key: app.kubernetes.io/component, operator: In, values: [gateway, fleet]}
      ports:
        - port: 50051
