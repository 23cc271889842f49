# The annotations are ingress-nginx's. Another controller needs its own, to the same effect.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: isolume
  annotations:
    nginx.ingress.kubernetes.io/backend-protocol: HTTPS
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "900"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
spec:
  ingressClassName: nginx
  tls:
    - hosts: [qa.example.org]
      secretName: isolume-gateway-tls
  rules:
    - host: qa.example.org
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: isolume-gateway
                port: {name: https}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: isolume-grpc
  annotations:
    nginx.ingress.kubernetes.io/backend-protocol: GRPCS
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "900"
spec:
  ingressClassName: nginx
  tls:
    - hosts: [qa.example.org]
      secretName: isolume-gateway-tls
  rules:
    - host: qa.example.org
      http:
        paths:
          - path: /isolume.v1.
            pathType: ImplementationSpecific
            backend:
              service:
                name: isolume-gateway
                port: {name: grpc}
