import { statSync } from "node:fs";
import { extname } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { DUCKDB_MACROS } from "../dialects.js";

export async function start(threads) {
  const options = {
    threads: String(threads),
    autoinstall_known_extensions: "false",
    enable_external_file_cache: "false",
    // As Spark orders them.
    default_null_order: "nulls_first_on_asc_last_on_desc",
  };
  const connection = await (await DuckDBInstance.create(":memory:", options)).connect();
  await connection.run("SET TimeZone = 'UTC'");
  for (const macro of DUCKDB_MACROS) await connection.run(`CREATE MACRO ${macro}`);
  return {
    write: (sql, path) => connection.run(`COPY (${sql}) TO '${path}'`),
    open(table, path, inMemory) {
      const files = statSync(path).isDirectory() ? `${path}/**/*${extname(path)}` : path;
      return connection.run(`CREATE OR REPLACE ${inMemory ? "TABLE" : "VIEW"} ${table} AS FROM '${files}'`);
    },
    run: async (sql) => (await connection.runAndReadAll(sql)).getRows(),
  };
}
