# TLS on every port. It needs the Secret bspgraph-tls, with tls.crt, tls.key and ca.crt, for the name "bspgraph".
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: ConfigMap, name: bspgraph-address}
    patch: |-
      - {op: replace, path: /data/BSPGRAPH_MASTER, value: "https://bspgraph:7070"}
      - {op: add, path: /data/BSPGRAPH_TLS_CA, value: /tls/ca.crt}
  - target: {kind: StatefulSet}
    patch: |-
      - {op: add, path: /spec/template/spec/volumes/-, value: {name: tls, secret: {secretName: bspgraph-tls}}}
      - {op: add, path: /spec/template/spec/containers/0/volumeMounts/-, value: {name: tls, mountPath: /tls, readOnly: true}}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --tls-cert=/tls/tls.crt}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --tls-key=/tls/tls.key}
      - {op: add, path: /spec/template/spec/containers/0/startupProbe/httpGet/scheme, value: HTTPS}
      - {op: add, path: /spec/template/spec/containers/0/livenessProbe/httpGet/scheme, value: HTTPS}
      - {op: add, path: /spec/template/spec/containers/0/readinessProbe/httpGet/scheme, value: HTTPS}
  # Workers reach each other by pod addresses, which no certificate can name in advance.
  - target: {kind: StatefulSet, name: bspgraph-worker}
    patch: |-
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --tls-name=bspgraph}
