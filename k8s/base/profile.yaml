apiVersion: apps/v1
kind: Deployment
metadata:
  name: isolume-profile
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: profile}
  template:
    metadata:
      labels: {app.kubernetes.io/component: profile}
    spec:
      containers:
        - name: isolume
          args: [serve, profile]
          resources:
            requests: {cpu: 500m, memory: 768Mi}
            limits: {memory: 768Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: isolume-profile
spec:
  selector: {app.kubernetes.io/component: profile}
  # Callers get every replica's address, and balance their calls over them.
  clusterIP: None
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isolume-profile
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: profile}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: isolume-profile
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: isolume-profile}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
