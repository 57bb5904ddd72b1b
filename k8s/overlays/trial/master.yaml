apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bspgraph-master
  namespace: bspgraph
spec:
  template:
    spec:
      containers:
        - name: master
          env:
            - {name: BSPGRAPH_MAX_UPLOAD, value: 512Mi}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "1", memory: 512Mi}
