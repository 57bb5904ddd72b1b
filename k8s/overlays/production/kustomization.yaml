# Four large workers spread over the nodes, with TLS. Set your image and your shared storage class here.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
components:
  - ../../components/tls
  # From Kubernetes 1.35, this adds each node's zone to --domain:
  # - ../../components/zones
images:
  - name: bspgraph
    newName: bspgraph
    newTag: 0.2.0
patches:
  - path: worker.yaml
  # A class that gives ReadWriteMany volumes, such as NFS or CephFS.
  - target: {kind: PersistentVolumeClaim}
    patch: |-
      - {op: add, path: /spec/storageClassName, value: shared}
  - target: {kind: PersistentVolumeClaim, name: bspgraph-(checkpoints|data)}
    patch: |-
      - {op: replace, path: /spec/resources/requests/storage, value: 200Gi}
  - target: {kind: StatefulSet, name: bspgraph-master}
    patch: |-
      - {op: replace, path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage, value: 100Gi}
