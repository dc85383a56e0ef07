"""Takes from DuckDB's extension for a benchmark, `tpch` or `tpcds`, what is named on the command line.

    tpc.py BENCHMARK queries FILE    the query texts, as JSON
    tpc.py tpcds tables FOLDER       the tables at scale factor 1, as Parquet files
"""

import importlib
import json
import pathlib
import sys

import duckdb

benchmark, wanted, target = sys.argv[1], sys.argv[2], pathlib.Path(sys.argv[3])
package = pathlib.Path(importlib.import_module(f"duckdb_extension_{benchmark}").__file__).parent
connection = duckdb.connect()
connection.execute(f"LOAD '{next(package.rglob(f'{benchmark}.duckdb_extension'))}'")

if wanted == "queries":
    rows = connection.execute(f"SELECT query FROM {benchmark}_queries() ORDER BY query_nr").fetchall()
    target.write_text(json.dumps([query.strip().rstrip(";") for (query,) in rows]))
else:
    target.mkdir(exist_ok=True)
    connection.execute("CALL dsdgen(sf = 1)")
    for (table,) in connection.execute("SHOW TABLES").fetchall():
        connection.execute(f"COPY {table} TO '{target / table}.parquet'")
