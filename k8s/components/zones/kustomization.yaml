# Makes --domain "zone/node". Kubernetes copies a node's zone label to its pods from release 1.35 on.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: StatefulSet, name: bspgraph-worker}
    patch: |-
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: ZONE
          valueFrom:
            fieldRef:
              fieldPath: metadata.labels['topology.kubernetes.io/zone']
      - {op: test, path: /spec/template/spec/containers/0/args/1, value: --domain=$(NODE_NAME)}
      - {op: replace, path: /spec/template/spec/containers/0/args/1, value: --domain=$(ZONE)/$(NODE_NAME)}
