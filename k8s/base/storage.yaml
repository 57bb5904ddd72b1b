# The master and all workers write here.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bspgraph-checkpoints
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 20Gi
---
# The graphs that jobs name as data:PATH.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bspgraph-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 20Gi
---
# Apart from the data, since whoever can write here can run code on the workers.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bspgraph-plugins
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
