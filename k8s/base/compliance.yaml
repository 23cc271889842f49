apiVersion: apps/v1
kind: Deployment
metadata:
  name: isolume-compliance
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: compliance}
  template:
    metadata:
      labels: {app.kubernetes.io/component: compliance}
    spec:
      containers:
        - name: isolume
          args: [serve, compliance]
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 512Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: isolume-compliance
spec:
  selector: {app.kubernetes.io/component: compliance}
  # Callers get every replica's address, and balance their calls over them.
  clusterIP: None
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isolume-compliance
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: compliance}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: isolume-compliance
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: isolume-compliance}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
