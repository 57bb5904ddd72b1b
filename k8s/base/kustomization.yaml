# Apply an overlay, not this folder. docs/operations.md has the steps.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bspgraph
resources:
  - namespace.yaml
  - access.yaml
  - storage.yaml
  - master.yaml
  - worker.yaml
  - network-policy.yaml
labels:
  - pairs:
      app.kubernetes.io/name: bspgraph
