"""Has other libraries write random graphs in every form. Each must be read as that graph, or refused for a true reason."""

import argparse
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from model import Form, Graph, random_graph
from networks import igraph_forms, networkx_forms
from tables import duckdb_forms, pandas_forms, pyarrow_forms

LIBRARIES = {
    "pandas": pandas_forms,
    "pyarrow": pyarrow_forms,
    "DuckDB": duckdb_forms,
    "NetworkX": networkx_forms,
    "igraph": igraph_forms,
}
SAME, REFUSED, WRONGLY_REFUSED, MISREAD = OUTCOMES = ("same", "refused", "wrongly refused", "misread")

Spelled = tuple[bool, set[str], list[tuple[list[str], float]]]


def spell(directed: bool, vertices: list[str], edges: list[tuple[str, str, float]]) -> Spelled:
    return directed, set(vertices), sorted(([a, b] if directed else sorted([a, b]), weight) for a, b, weight in edges)


def expected(graph: Graph, form: Form) -> Spelled:
    ids = [form.numbering(vertex) if form.numbering else str(name) for vertex, name in enumerate(graph.names)]
    return spell(graph.directed, ids, [(ids[a], ids[b], weight if form.keeps_weights else 1) for a, b, weight in graph.edges])


def found(graphml: Path) -> Spelled:
    root = ElementTree.parse(graphml).findall("{*}graph")[0]
    edges = [
        (edge.attrib["source"], edge.attrib["target"], float(edge.findtext("{*}data", "1"))) for edge in root.findall("{*}edge")
    ]
    return spell(root.attrib["edgedefault"] == "directed", [node.attrib["id"] for node in root.findall("{*}node")], edges)


def judge(executable: str, graph: Graph, form: Form) -> tuple[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        written, read = Path(folder, form.file), Path(folder, "read.graphml")
        form.write(written)
        command = [executable, "convert", str(written), str(read), *form.flags, *["--directed"] * graph.directed]
        run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if run.returncode == 0:
            return SAME if found(read) == expected(graph, form) else MISREAD, run.stderr
        truthful = run.returncode == 2 and form.refusal is not None and form.refusal in run.stderr
        return REFUSED if truthful else WRONGLY_REFUSED, run.stderr


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executable", help="the bspgraph to check")
    parser.add_argument("--graphs", type=int, default=16)
    parser.add_argument("--seed", type=int, default=0, help="the first graph's seed")
    parser.add_argument("--only", default="", help="only the forms whose library and name hold this text")
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(options.seed, options.seed + options.graphs):
        graph = random_graph(seed)
        for library, forms in LIBRARIES.items():
            for form in (form for form in forms(graph) if options.only in f"{library} {form.name}"):
                outcome, said = judge(options.executable, graph, form)
                counts[library, outcome] += 1
                if outcome in (WRONGLY_REFUSED, MISREAD):
                    print(f"{outcome}: {library} {form.name}, seed {seed} ({graph}): {said.strip()}", flush=True)

    print(f"{'':10}", *(f"{outcome:>16}" for outcome in OUTCOMES))
    for library in LIBRARIES:
        print(f"{library:10}", *(f"{counts[library, outcome]:16}" for outcome in OUTCOMES))
    return int(any(counts[library, fault] for library in LIBRARIES for fault in (WRONGLY_REFUSED, MISREAD)))


if __name__ == "__main__":
    sys.exit(main())
