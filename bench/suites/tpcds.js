import { measure } from "../measure.js";
import { tpcdsQueries, tpcdsTables } from "../setup.js";

/** The texts are DuckDB's, which puts a name in double quotes. */
function inBothDialects(text, index) {
  return { name: `Q${index + 1}`, sql: text.replaceAll('"', "`"), duckdb: text, turns: 3 };
}

export async function tpcds(options) {
  const tables = await tpcdsTables();
  const queries = (await tpcdsQueries()).map(inBothDialects);
  const suite = async (title, inMemory) => {
    const peers = options.start(["tungstite", "duckdb"], 2);
    return { title, ...(await measure({ peers, tables, inMemory, queries }, options)) };
  };
  return [
    await suite("TPC-DS SF1, 2 threads", true),
    await suite("TPC-DS SF1 from Parquet files, 2 threads", false),
  ];
}
