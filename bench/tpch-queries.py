"""Writes the 22 query texts of DuckDB's TPC-H extension to the file named on the command line."""

import json
import pathlib
import sys

import duckdb
import duckdb_extension_tpch

extension = next(pathlib.Path(duckdb_extension_tpch.__file__).parent.rglob("tpch.duckdb_extension"))
connection = duckdb.connect()
connection.execute(f"LOAD '{extension}'")
rows = connection.execute("SELECT query FROM tpch_queries() ORDER BY query_nr").fetchall()
pathlib.Path(sys.argv[1]).write_text(json.dumps([query.strip().rstrip(";") for (query,) in rows]))
