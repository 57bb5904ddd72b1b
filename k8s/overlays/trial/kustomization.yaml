# A master and two small workers on one node, with the default storage class and without TLS.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
images:
  - name: bspgraph
    newName: bspgraph
    newTag: 0.2.0
patches:
  - path: master.yaml
  - path: worker.yaml
  # Pods on one node can share a ReadWriteOnce volume.
  - target: {kind: PersistentVolumeClaim}
    patch: |-
      - {op: replace, path: /spec/accessModes, value: [ReadWriteOnce]}
      - {op: replace, path: /spec/resources/requests/storage, value: 2Gi}
  - target: {kind: StatefulSet, name: bspgraph-master}
    patch: |-
      - {op: replace, path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage, value: 2Gi}
