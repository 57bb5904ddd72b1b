# Nothing reaches these pods but what is listed here, and their own node's probes. Outgoing traffic is not limited.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bspgraph-master
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: bspgraph
      app.kubernetes.io/component: master
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: bspgraph
        - namespaceSelector:
            matchLabels:
              bspgraph-clients: "true"
      ports:
        - port: 7070
        - port: 8080
    - from:
        - namespaceSelector:
            matchLabels:
              bspgraph-monitoring: "true"
      ports:
        - port: 8080
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bspgraph-worker
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: bspgraph
      app.kubernetes.io/component: worker
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: bspgraph
              app.kubernetes.io/component: worker
      ports:
        - port: 7071
    - from:
        - namespaceSelector:
            matchLabels:
              bspgraph-monitoring: "true"
      ports:
        - port: 8080
