"""The forms in which pandas, pyarrow and DuckDB write a table of edges."""

import csv
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.feather
import pyarrow.orc
import pyarrow.parquet as pq

from model import Form, Graph

UNCLEAR = "not clear which columns"


def pandas_forms(graph: Graph) -> Iterator[Form]:
    frame = pd.DataFrame(graph.columns())
    to_csv = partial(frame.to_csv, index=False)
    for separator in ",;\t| ":
        for index in (False, True):
            yield Form(f"csv {separator!r} index={index}", "g.csv", partial(frame.to_csv, sep=separator, index=index))
    for encoding in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"] + ["cp1252"] * (graph.kind == "western"):
        yield Form(f"csv {encoding}", "g.csv", partial(to_csv, encoding=encoding))
    yield Form("csv gb18030", "g.csv", partial(to_csv, encoding="gb18030"), flags=("--encoding", "gb18030"))
    for ending, refusal in {"gz": None, "bz2": None, "zip": None, "zst": None, "xz": "xz", "tar": "tar archive"}.items():
        yield Form(f"csv {ending}", f"g.csv.{ending}", to_csv, refusal=refusal)
    yield Form("csv zip bzip2", "g.zip", partial(to_csv, compression={"method": "zip", "compression": 12}), refusal="BZip2")
    for quoting in (csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC):
        yield Form(f"csv quoting={quoting}", "g.csv", partial(to_csv, quoting=quoting, lineterminator="\r\n"))
    yield Form("csv decimal comma", "g.csv", partial(to_csv, sep=";", decimal=","))
    yield Form("csv no header", "g.csv", partial(to_csv, header=False))
    yield Form("csv no header, index", "g.csv", partial(frame.to_csv, header=False), keeps_weights=False, refusal=UNCLEAR)
    yield Form("csv no index label", "g.csv", partial(frame.to_csv, index_label=False), refusal="fields, but the header")
    yield Form("csv default names", "g.csv", frame.set_axis(range(frame.shape[1]), axis=1).to_csv)
    for ends in [("drug_a", "drug_b"), ("id_l", "id_r"), ("who", "whom")]:
        other = pd.DataFrame(graph.columns(*ends))
        yield Form(f"csv {ends}", "g.csv", other.to_csv)
        yield Form(f"csv {ends} named index", "g.csv", other.rename_axis("row").to_csv, refusal=UNCLEAR)
        scored = other.assign(score=[0.001 + row / 7 for row in range(len(other))])[["score", *other.columns]]
        yield Form(f"csv {ends} score first", "g.csv", partial(scored.to_csv, index=False), refusal=UNCLEAR)
        yield Form(f"parquet {ends} as index", "g.parquet", other.assign(n=1, m=2).set_index(list(ends)).to_parquet)
        yield Form(f"parquet {ends} shuffled", "g.parquet", other.sample(frac=1, random_state=1).to_parquet)
        yield Form(f"feather {ends} score first", "g.feather", scored.to_feather, refusal=UNCLEAR)
    yield Form("parquet categories", "g.parquet", frame.astype({"source": "category", "target": "category"}).to_parquet)
    yield Form("feather categories", "g.feather", frame.astype({"source": "category", "target": "category"}).to_feather)
    yield Form("parquet folders", "g", partial(frame.to_parquet, partition_cols=["source"]))
    if graph.kind == "integers":
        yield Form("parquet float ids", "g.parquet", frame.astype({"target": float}).to_parquet)
        yield Form("csv float ids", "g.csv", frame.astype({"target": float}).to_csv, refusal="two vertices")
    for orient in ("records", "columns", "split", "table", "values"):
        yield Form(f"json {orient}", "g.json", partial(frame.to_json, orient=orient), refusal="not a GraphSON")
    yield Form("json lines", "g.jsonl", partial(frame.to_json, orient="records", lines=True), refusal="not a GraphSON")
    yield Form("pickle", "g.pkl", frame.to_pickle, refusal="pickle")
    yield Form("orc", "g.orc", frame.to_orc, refusal="ORC")
    yield Form("html", "g.html", frame.to_html, refusal="web page")
    yield Form("xml", "g.xml", partial(frame.to_xml, parser="etree"), refusal="the XML holds 'data'")


def pyarrow_forms(graph: Graph) -> Iterator[Form]:
    table = pa.table(graph.columns())
    to_parquet = partial(pq.write_table, table)
    integers = graph.kind == "integers"
    for codec in ("none", "snappy", "gzip", "brotli", "lz4", "zstd"):
        for pages in ("1.0", "2.0"):
            yield Form(
                f"parquet {codec} pages {pages}", "g.parquet", partial(to_parquet, compression=codec, data_page_version=pages)
            )
    for encoding in ["PLAIN"] + (
        ["DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"] if integers else ["DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"]
    ):
        encodings = {"source": encoding, "target": encoding, "weight": "BYTE_STREAM_SPLIT"}
        yield Form(f"parquet {encoding}", "g.parquet", partial(to_parquet, use_dictionary=False, column_encoding=encodings))
    yield Form("parquet small groups", "g.parquet", partial(to_parquet, row_group_size=7, write_page_checksum=True))
    yield Form("parquet 1.0", "g.parquet", partial(to_parquet, version="1.0", store_schema=False))
    for kind in (
        [pa.int32(), pa.uint32(), pa.uint64(), pa.float32(), pa.decimal128(20), pa.decimal256(40), pa.string()]
        if integers
        else [pa.large_string(), pa.binary(), pa.large_binary(), pa.string_view()]
    ):
        cast = table.cast(pa.schema([field if field.name == "weight" else field.with_type(kind) for field in table.schema]))
        yield Form(f"parquet {kind}", "g.parquet", partial(pq.write_table, cast))
        yield Form(f"feather {kind}", "g.feather", partial(pyarrow.feather.write_feather, cast))
    extras = {"tags": pa.list_(pa.string()), "at": pa.timestamp("ns", "UTC"), "half": pa.float16(), "none": pa.null()}
    wide = table
    for name, kind in {**extras, "more": pa.struct([("x", pa.int8())]), "span": pa.duration("s")}.items():
        wide = wide.add_column(0, name, pa.nulls(len(table), kind))
    yield Form("parquet odd columns", "g.parquet", partial(pq.write_table, wide))
    yield Form("feather odd columns", "g.feather", partial(pyarrow.feather.write_feather, wide))
    for codec in ("uncompressed", "lz4", "zstd"):
        yield Form(f"feather {codec}", "g", partial(pyarrow.feather.write_feather, table, compression=codec, chunksize=100))
    yield Form("feather 1", "g.feather", partial(pyarrow.feather.write_feather, table, version=1), refusal="version 1")

    def stream(path: Path) -> None:
        with pa.ipc.new_stream(path, table.schema) as writer:
            writer.write_table(table, max_chunksize=50)

    yield Form("stream", "g.arrows", stream)
    yield Form("csv", "g.csv", partial(pyarrow.csv.write_csv, table))
    yield Form("orc", "g.orc", partial(pyarrow.orc.write_table, table), refusal="ORC")


def duckdb_forms(graph: Graph) -> Iterator[Form]:
    def copy(options: str, path: Path, columns: str = "*") -> None:
        with duckdb.connect() as database:
            database.register("edges", pa.table(graph.columns()))
            database.execute(f"COPY (SELECT {columns} FROM edges) TO '{path}' ({options})")

    for codec in ("uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"):
        for version in ("V1", "V2"):
            options = f"FORMAT parquet, COMPRESSION {codec}, PARQUET_VERSION {version}"
            yield Form(f"parquet {codec} {version}", "g.parquet", partial(copy, options))
    odd = "*, INTERVAL 1 DAY AS span, uuid() AS key, TIME '10:00' AS clock, MAP {1: 2} AS pairs, 1::HUGEINT AS huge"
    yield Form("parquet odd columns", "g.parquet", partial(copy, "FORMAT parquet", columns=odd))
    yield Form("parquet folders", "g", partial(copy, "FORMAT parquet, PARTITION_BY target"))
    yield Form("parquet by thread", "g", partial(copy, "FORMAT parquet, PER_THREAD_OUTPUT"))
    yield Form("csv folders", "g", partial(copy, "FORMAT csv, PARTITION_BY target"), refusal="folders' names")
    for options in ("HEADER", "HEADER false", "DELIMITER '|'", "FORCE_QUOTE *", "COMPRESSION gzip", "COMPRESSION zstd"):
        yield Form(f"csv {options}", "g.csv", partial(copy, f"FORMAT csv, {options}"))
    yield Form("json", "g.json", partial(copy, "FORMAT json", columns="row_number() OVER () AS id, *"), refusal="not a GraphSON")
