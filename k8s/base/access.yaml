# Empty on purpose: no container starts until you add the key "token". Applying this file again leaves that key alone.
apiVersion: v1
kind: Secret
metadata:
  name: bspgraph-token
type: Opaque
---
# How workers and clients inside the cluster reach the master.
apiVersion: v1
kind: ConfigMap
metadata:
  name: bspgraph-address
data:
  BSPGRAPH_MASTER: http://bspgraph:7070
