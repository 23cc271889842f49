apiVersion: batch/v1
kind: CronJob
metadata:
  name: isolume-backup
spec:
  schedule: "17 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      template:
        metadata:
          labels: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: backup}
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 10001
            runAsGroup: 10001
            fsGroup: 10001
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: backup
              image: isolume
              # Old backups are removed only once a new one is whole.
              command:
                - sh
                - -c
                - >-
                  /opt/isolume/bin/isolume "$@" "/backups/isolume-`date +%Y%m%dT%H%M%S`.zip"
                  && find /backups -maxdepth 1 -name 'isolume-*.zip' -mtime +14 -delete
                - sh
              args: [fleet, backup, "--server=isolume-fleet:50051", --ca=/etc/isolume/services/ca.crt]
              env:
                - name: ISOLUME_TOKEN
                  valueFrom:
                    secretKeyRef: {name: isolume-secrets, key: token}
              resources:
                requests: {cpu: 100m, memory: 512Mi}
                limits: {memory: 512Mi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: tmp, mountPath: /tmp}
                - {name: backups, mountPath: /backups}
                - {name: services-ca, mountPath: /etc/isolume/services, readOnly: true}
          volumes:
            - name: tmp
              emptyDir: {}
            - name: backups
              persistentVolumeClaim: {claimName: isolume-backups}
            - name: services-ca
              secret:
                secretName: isolume-services-tls
                items:
                  - {key: ca.crt, path: ca.crt}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: isolume-backups
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 50Gi}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: isolume-backup
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: fleet}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: isolume, app.kubernetes.io/component: backup}
      ports:
        - port: 50051
