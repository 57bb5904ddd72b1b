#!/usr/bin/env bash
# Writes this folder's files with release 0.1.0. Usage: make.sh PUBLISHED_FOLDER BspGraph.Cluster.Plugin.dll
set -euo pipefail
release=$(realpath "$1")
faults=$(realpath "$2")
old=$release/bspgraph
cd "$(dirname "$0")"
work=$(mktemp -d)
services=()
trap 'kill -KILL "${services[@]}" 2>/dev/null || true; rm -rf "$work"' EXIT

cp Tour.cs "$work"
cat >"$work/Tour.csproj" <<EOF
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <DebugType>none</DebugType>
  </PropertyGroup>
  <ItemGroup><Reference Include="$release/BspGraph.Framework.dll" /></ItemGroup>
</Project>
EOF
dotnet build "$work/Tour.csproj" -c Release -o "$work/out" --disable-build-servers
cp "$work/out/Tour.dll" .

"$old" convert rgg:n=120,extra=10 plain.txt
"$old" convert plain.txt plain.bspg
awk 'BEGIN { for (i = 0; i < 90; i++) printf "né%d né%d %s\n", i % 31, (i * i + 7) % 37, (i % 9 + 1) / 4 }' >named.txt
"$old" convert named.txt named.bspg --directed
"$old" run louvain plain.txt --workers 2 --partitioner boundary --save-partition partition.tsv
tour=(tour plain.txt --plugin Tour.dll --hub 5 --pace flat-out --start partition.tsv)
louvain=(louvain plain.txt --gather-limit 4)
"$old" run "${tour[@]}" -o tour.tsv
"$old" run "${louvain[@]}" -o louvain.tsv

"$old" master --listen 127.0.0.1:0 --state-dir "$work/state" --worker-timeout 3600 2>"$work/master.log" &
services+=($!)
until url=$(grep -om1 'http://127.0.0.1:[0-9]*' "$work/master.log"); do sleep 0.1; done
submit() { "$old" "$@" --master "$url" --workers 2 --detach; }

# Two more workers, which freeze as they begin their Nth checkpoint.
hire() {
  for name in "$1-a" "$1-b"; do
    TEST_FAULT="freeze checkpoint $2" DOTNET_STARTUP_HOOKS=$faults TMPDIR=$work \
      "$old" worker --master "$url" --name "$name" --threads 1 --plugin Tour.dll &
    services+=($!)
  done
}

interrupt() {
  submit "$@" --checkpoint-every 1
  for worker in "${services[@]: -2}"; do
    until [[ $(ps -o state= -p "$worker") == T ]]; do sleep 0.1; done
  done
}

hire first 9
"$old" jobs result "$(submit run "${louvain[@]}" --checkpoint-every 0)" --master "$url"
interrupt run "${louvain[@]}"
hire second 6
interrupt run "${tour[@]}"
hire third 13
interrupt run "${tour[@]}"
hire fourth 30
interrupt compare plain.txt --programs louvain --runs 2 --set louvain.gather-limit=4
submit run sssp named.bspg --source né1 --scheme ring --max-supersteps 3 --trace-vertex né1

for id in "$work"/state/jobs/*; do "$old" jobs show "${id##*/}" --master "$url"; done
kill -KILL "${services[0]}"
tar -czf state.tar.gz -C "$work/state" --owner=0 --group=0 --numeric-owner jobs checkpoints
