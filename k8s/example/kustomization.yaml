# A job for either overlay. Give it the same image.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bspgraph
resources:
  - job.yaml
images:
  - name: bspgraph
    newName: bspgraph
    newTag: 0.2.0
