apiVersion: apps/v1
kind: Deployment
metadata:
  name: isolume-gateway
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/component: gateway}
    spec:
      containers:
        - name: isolume
          args:
            - serve
            - gateway
            - --data=/var/lib/isolume
            - --http-port=8443
            - --dicom-port=11112
            - --dicom-allow=$(DICOM_CALLERS)
            - --fleet-server=isolume-fleet:50051
            - --compliance-server=isolume-compliance:50051
            - --profile-server=isolume-profile:50051
            - --clut-server=isolume-clut:50051
            - --ca=/etc/isolume/services/ca.crt
          env:
            - name: DICOM_CALLERS
              valueFrom:
                configMapKeyRef: {name: isolume-settings, key: dicom-callers}
            # For the times in presentation states that name no offset.
            - name: TZ
              valueFrom:
                configMapKeyRef: {name: isolume-settings, key: time-zone}
          ports:
            - {name: https, containerPort: 8443}
            - {name: dicom, containerPort: 11112}
          volumeMounts:
            - {name: data, mountPath: /var/lib/isolume}
            - {name: services-ca, mountPath: /etc/isolume/services, readOnly: true}
          resources:
            requests: {cpu: 500m, memory: 1536Mi}
            limits: {memory: 1536Mi}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: isolume-dicom-queue}
        - name: services-ca
          secret:
            secretName: isolume-services-tls
            items:
              - {key: ca.crt, path: ca.crt}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: isolume-dicom-queue
spec:
  # Replicas share it, so that one can send what another had accepted. It must honour file locks.
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: isolume-gateway
spec:
  selector: {app.kubernetes.io/component: gateway}
  ports:
    - {name: https, port: 8443}
    - {name: grpc, port: 50051}
    - {name: dicom, port: 11112}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: isolume-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: gateway}
