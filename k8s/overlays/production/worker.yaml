apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: bspgraph-worker
  namespace: bspgraph
spec:
  replicas: 4
  template:
    spec:
      terminationGracePeriodSeconds: 120
      # A lost node then takes as few workers with it as it can.
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: bspgraph
              app.kubernetes.io/component: worker
      containers:
        - name: worker
          env:
            - {name: BSPGRAPH_DRAIN_TIME, value: "100"}
          resources:
            requests: {cpu: "4", memory: 16Gi}
            limits: {cpu: "4", memory: 16Gi}
