apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bspgraph-worker
  namespace: bspgraph
spec:
  template:
    spec:
      # Beside the master and its volumes, should the cluster have more nodes than one.
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels:
                  app.kubernetes.io/name: bspgraph
                  app.kubernetes.io/component: master
      containers:
        - name: worker
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {cpu: "1", memory: 1Gi}
