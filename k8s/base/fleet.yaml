apiVersion: apps/v1
kind: Deployment
metadata:
  name: isolume-fleet
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: fleet}
  template:
    metadata:
      labels: {app.kubernetes.io/component: fleet}
    spec:
      containers:
        - name: isolume
          args:
            - serve
            - fleet
            - --compliance-server=isolume-compliance:50051
            - --profile-server=isolume-profile:50051
            - --ca=/etc/isolume/tls/ca.crt
          env:
            - name: ISOLUME_DATABASE
              valueFrom:
                configMapKeyRef: {name: isolume-settings, key: database}
            - name: ISOLUME_DATABASE_USER
              valueFrom:
                configMapKeyRef: {name: isolume-settings, key: database-user}
            - name: ISOLUME_DATABASE_PASSWORD
              valueFrom:
                secretKeyRef: {name: isolume-secrets, key: database-password}
            - name: ISOLUME_ADMIN_PASSWORD
              valueFrom:
                secretKeyRef: {name: isolume-secrets, key: admin-password}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: isolume-fleet
spec:
  selector: {app.kubernetes.io/component: fleet}
  # Callers get every replica's address, and balance their calls over them.
  clusterIP: None
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isolume-fleet
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: fleet}
