# Workers find each other by the pod addresses that they give the master. This only names their pods.
apiVersion: v1
kind: Service
metadata:
  name: bspgraph-worker
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: bspgraph
    app.kubernetes.io/component: worker
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# The master has no budget: with one pod, a budget could only block its node's drain.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bspgraph-worker
spec:
  maxUnavailable: 1
  # Workers are unready while the master is away, which must not block a drain either.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: bspgraph
      app.kubernetes.io/component: worker
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bspgraph-worker
spec:
  replicas: 2
  serviceName: bspgraph-worker
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: bspgraph
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: bspgraph
        app.kubernetes.io/component: worker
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
      # The drain time, and room to stop the job and send the last telemetry.
      terminationGracePeriodSeconds: 45
      containers:
        - name: worker
          image: bspgraph
          args:
            - worker
            - --domain=$(NODE_NAME)
            - --name=$(POD_NAME)
            - --advertise=$(POD_IP)
            - --listen=0.0.0.0:7071
            - --http=0.0.0.0:8080
            - --data-dir=/data
            - --checkpoint-dir=/checkpoints
            - --plugin-dir=/plugins
            - --log-format=json
          envFrom:
            - configMapRef: {name: bspgraph-address}
          env:
            - name: BSPGRAPH_TOKEN
              valueFrom:
                secretKeyRef: {name: bspgraph-token, key: token}
            - {name: BSPGRAPH_DRAIN_TIME, value: "30"}
            - name: BSPGRAPH_THREADS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu}
            - name: BSPGRAPH_MEMORY
              valueFrom:
                resourceFieldRef: {resource: limits.memory}
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          ports:
            - {name: grpc, containerPort: 7071}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # Whole cores, all reserved: every superstep waits for the slowest worker.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: checkpoints, mountPath: /checkpoints}
            - {name: data, mountPath: /data, readOnly: true}
            - {name: plugins, mountPath: /plugins, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: checkpoints
          persistentVolumeClaim: {claimName: bspgraph-checkpoints}
        - name: data
          persistentVolumeClaim: {claimName: bspgraph-data}
        - name: plugins
          persistentVolumeClaim: {claimName: bspgraph-plugins}
        # Holds a copy of the running job's upload, so it must exceed the master's --max-upload.
        - name: scratch
          emptyDir: {sizeLimit: 5Gi}
