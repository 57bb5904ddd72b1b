"""The forms in which NetworkX and igraph write a graph, by themselves or through pandas, NumPy and SciPy."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse

from model import Form, Graph


def from_one(vertex: int) -> str:
    return str(vertex + 1)


def networkx_forms(graph: Graph) -> Iterator[Form]:
    network = nx.DiGraph() if graph.directed else nx.Graph()
    network.add_nodes_from(graph.names)
    network.add_edges_from((graph.names[a], graph.names[b], {"weight": w} if graph.weighted else {}) for a, b, w in graph.edges)

    # Between spaces, NetworkX cannot read names with spaces back either.
    for gap in "\t" if graph.kind == "spaced" else " \t,":
        edges = partial(nx.write_edgelist, network, delimiter=gap)
        yield Form(f"edgelist {gap!r}", "g.edgelist", edges)
        yield Form(f"edgelist {gap!r} bare", "g.edgelist.gz", partial(edges, data=False), keeps_weights=False)
        yield Form(f"weighted edgelist {gap!r}", "g.txt.bz2", partial(nx.write_weighted_edgelist, network, delimiter=gap))
        yield Form(f"adjlist {gap!r}", "g.adjlist", partial(nx.write_adjlist, network, delimiter=gap), keeps_weights=False)
        for file in ("g.adjlist", "g.txt"):
            lines = partial(nx.write_multiline_adjlist, network, delimiter=gap)
            yield Form(f"multiline adjlist {gap!r} {file}", file, lines, refusal="multiline adjacency")
    tuples = nx.relabel_nodes(network, lambda name: (name, 0))
    yield Form("edgelist of tuples", "g.txt", partial(nx.write_edgelist, tuples), refusal="name in brackets")
    yield Form("gml", "g.gml", partial(nx.write_gml, network), str)
    for encoding in ("utf-8", "utf-16", "ascii"):
        yield Form(f"graphml {encoding}", "g.graphml", partial(nx.write_graphml_xml, network, encoding=encoding))
        yield Form(f"gexf {encoding}", "g.gexf", partial(nx.write_gexf, network, encoding=encoding))
    yield Form("pajek", "g.net", partial(nx.write_pajek, network), from_one)
    for export in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data):
        text = json.dumps(export(network))
        yield Form(export.__name__, "g.json", partial(Path.write_text, data=text), refusal="not a GraphSON")
    if not graph.directed:
        yield Form("graph6", "g.txt", partial(nx.write_graph6, network), refusal="graph6")
        yield Form("sparse6", "g.txt", partial(nx.write_sparse6, network), refusal="sparse6")

    frame = nx.to_pandas_adjacency(network)
    yield Form("matrix csv", "g.csv", frame.to_csv)
    yield Form("matrix tsv, corner", "g.tsv", frame.rename_axis("name").to_csv)
    yield Form("matrix csv, no index", "g.csv", partial(frame.to_csv, index=False), refusal="matrix")
    yield Form("matrix csv, no corner", "g.csv", partial(frame.to_csv, index_label=False))
    yield Form("matrix csv, gaps", "g.csv", frame.replace(0, np.nan).to_csv)
    yield Form("matrix csv, booleans", "g.csv", frame.astype(bool).to_csv, keeps_weights=False)
    yield Form("matrix csv, rows sorted", "g.csv", frame.sort_index().to_csv)
    yield Form("matrix parquet", "g.parquet", frame.rename(columns=str).to_parquet, refusal="matrix")
    yield Form("matrix savetxt", "g.txt", partial(np.savetxt, X=frame.to_numpy()), str)
    yield Form("matrix npy", "g.npy", partial(np.save, arr=frame.to_numpy()), refusal="NumPy")
    for layout in ("csr", "csc", "coo", "bsr"):
        matrix = nx.to_scipy_sparse_array(network, format=layout)
        yield Form(f"npz {layout}", "g.npz", partial(scipy.sparse.save_npz, matrix=matrix), str)
    single = nx.to_scipy_sparse_array(network, dtype=np.float32)
    yield Form("npz float32, stored", "g.npz", partial(scipy.sparse.save_npz, matrix=single, compressed=False), str)
    symmetry = "general" if graph.directed else "symmetric"
    yield Form("mtx", "g.mtx", partial(scipy.io.mmwrite, a=single, symmetry=symmetry), from_one)


def igraph_forms(graph: Graph) -> Iterator[Form]:
    network = igraph.Graph([edge[:2] for edge in graph.edges], directed=graph.directed)
    network.vs["name"] = [str(name) for name in graph.names]
    weights = "weight" if graph.weighted else None
    if weights:
        network.es[weights] = [edge[2] for edge in graph.edges]

    def writer(kind: str, **options: object) -> Callable[[Path], object]:
        return lambda path: network.write(str(path), format=kind, **options)

    yield Form("edgelist", "g.txt", writer("edgelist"), str, keeps_weights=False)
    # igraph writes only ASCII names in these.
    if graph.kind == "integers":
        yield Form("ncol", "g.ncol", writer("ncol", weights=weights))
        for file in ("g.lgl", "g.txt"):
            yield Form(f"lgl {file}", file, writer("lgl", weights=weights), refusal="LGL")
    yield Form("gml", "g.gml", writer("gml"), str)
    yield Form("graphml", "g.graphml", writer("graphml"), "n{}".format)
    yield Form("graphmlz", "g.graphmlz", writer("graphmlz"), "n{}".format)
    yield Form("pajek", "g.net", writer("pajek"), from_one)
    for file in ("g.adj", "g.txt"):
        yield Form(f"adjacency {file}", file, writer("adjacency", attribute=weights), str)
    if graph.directed:
        yield Form("dimacs", "g.txt", writer("dimacs", source=0, target=1, capacity=[edge[2] for edge in graph.edges]), from_one)
    yield Form("dot", "g.txt", writer("dot"), refusal="DOT")
    yield Form("leda", "g.txt", writer("leda", weights=weights), refusal="LEDA")
    yield Form("pickle", "g.pickle", writer("pickle"), refusal="pickle")
    yield Form("edge frame", "g.csv", network.get_edge_dataframe().to_csv, str)
