# Finds the communities of a generated graph on the cluster, and prints the summary to its log.
apiVersion: batch/v1
kind: Job
metadata:
  name: bspgraph-example
spec:
  # The master retries what is worth retrying, and a second pod would submit a second job.
  backoffLimit: 0
  ttlSecondsAfterFinished: 3600
  template:
    metadata:
      labels:
        # The network policy admits pods by this label.
        app.kubernetes.io/name: bspgraph
        app.kubernetes.io/component: client
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # Links to services would fill the environment with BSPGRAPH_ variables, which are how bspgraph is configured.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: client
          image: bspgraph
          args:
            - run
            - louvain
            - planted:n=10000,mixing=0.3
            - --master=$(BSPGRAPH_MASTER)
            - --summary=-
          envFrom:
            - configMapRef: {name: bspgraph-address}
          env:
            - name: BSPGRAPH_TOKEN
              valueFrom:
                secretKeyRef: {name: bspgraph-token, key: token}
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {cpu: "1", memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: authority, mountPath: /tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        # Only the authority, never the key. Without TLS there is no such Secret, and the folder stays empty.
        - name: authority
          secret:
            secretName: bspgraph-tls
            optional: true
            items:
              - {key: ca.crt, path: ca.crt}
        - name: scratch
          emptyDir: {sizeLimit: 256Mi}
