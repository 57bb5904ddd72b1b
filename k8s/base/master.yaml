# The address for workers and clients. Its IP outlasts the master's pod, so nobody waits for DNS after a restart.
apiVersion: v1
kind: Service
metadata:
  name: bspgraph
spec:
  selector:
    app.kubernetes.io/name: bspgraph
    app.kubernetes.io/component: master
  ports:
    - {name: grpc, port: 7070, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: v1
kind: Service
metadata:
  name: bspgraph-master
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: bspgraph
    app.kubernetes.io/component: master
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bspgraph-master
spec:
  # Never more: each would get a state volume of its own, and be a cluster of its own.
  replicas: 1
  serviceName: bspgraph-master
  # Under the default policy, a pod that never got ready, as with a wrong image, blocks the update that mends it.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: bspgraph
      app.kubernetes.io/component: master
  template:
    metadata:
      labels:
        app.kubernetes.io/name: bspgraph
        app.kubernetes.io/component: master
    spec:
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
      terminationGracePeriodSeconds: 30
      containers:
        - name: master
          image: bspgraph
          args:
            - master
            - --listen=0.0.0.0:7070
            - --http=0.0.0.0:8080
            - --state-dir=/state
            - --checkpoint-dir=/checkpoints
            - --log-format=json
          env:
            - name: BSPGRAPH_TOKEN
              valueFrom:
                secretKeyRef: {name: bspgraph-token, key: token}
            # Long enough for an evicted worker's pod to start elsewhere.
            - {name: BSPGRAPH_REPLACEMENT_WAIT, value: "60"}
          ports:
            - {name: grpc, containerPort: 7070}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: state, mountPath: /state}
            - {name: checkpoints, mountPath: /checkpoints}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: checkpoints
          persistentVolumeClaim: {claimName: bspgraph-checkpoints}
        - name: scratch
          emptyDir: {sizeLimit: 256Mi}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
