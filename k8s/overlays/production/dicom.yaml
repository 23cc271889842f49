# DIMSE has no password, and no encryption without --dicom-tls, so only these networks may reach it.
# Add your provider's annotation for an internal load balancer too: not all honour the ranges.
apiVersion: v1
kind: Service
metadata:
  name: isolume-dicom
  labels: {app.kubernetes.io/name: isolume}
spec:
  type: LoadBalancer
  loadBalancerSourceRanges: [10.0.0.0/8]
  # Keeps each caller's address, on which the allowed callers rest.
  externalTrafficPolicy: Local
  selector: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: gateway}
  ports:
    - {name: dicom, port: 11112}
