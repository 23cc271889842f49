apiVersion: apps/v1
kind: Deployment
metadata:
  name: isolume-clut
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: clut}
  template:
    metadata:
      labels: {app.kubernetes.io/component: clut}
    spec:
      containers:
        - name: isolume
          args: [serve, clut]
          resources:
            requests: {cpu: 1000m, memory: 1Gi}
            limits: {memory: 1Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: isolume-clut
spec:
  selector: {app.kubernetes.io/component: clut}
  # Callers get every replica's address, and balance their calls over them.
  clusterIP: None
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isolume-clut
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: clut}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: isolume-clut
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: isolume-clut}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
