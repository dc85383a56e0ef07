import { createRequire } from "node:module";
import { arrowBytesOf } from "./arrow-bytes.js";

const require = createRequire(import.meta.url);
const duckdb = require("@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs");

function textOf(value, type) {
  if (value === null) return null;
  if (type.scale !== undefined) return `${value}${type.scale === 0 ? "" : `e-${type.scale}`}`;
  return String(type).startsWith("Date") ? new Date(value).toISOString().slice(0, 10) : value;
}

/** Its Node build has one thread, whatever is asked for. */
export async function start() {
  const bundle = { mainModule: require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm") };
  const database = await duckdb.createDuckDB(
    { mvp: bundle, eh: bundle },
    new duckdb.VoidLogger(),
    duckdb.NODE_RUNTIME,
  );
  await database.instantiate();
  const connection = database.connect();
  connection.query("SET autoinstall_known_extensions = false; SET autoload_known_extensions = false");
  return {
    open: async (name, path) => connection.insertArrowFromIPCStream(await arrowBytesOf(path), { name }),
    async run(sql) {
      const table = connection.query(sql);
      const columns = table.schema.fields.map(({ type }, index) => ({
        type,
        vector: table.getChildAt(index),
      }));
      return Array.from({ length: table.numRows }, (_, row) =>
        columns.map(({ type, vector }) => textOf(vector.get(row), type)),
      );
    },
  };
}
