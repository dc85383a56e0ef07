import { measure } from "../measure.js";
import { Peer } from "../peer.js";
import { tpchQueries, tpchTables } from "../setup.js";

async function tpchSuite(title, scale, peers, options, inMemory = true) {
  const tables = await tpchTables(scale);
  const queries = (await tpchQueries()).map((sql, index) => ({ name: `Q${index + 1}`, sql }));
  return { title, ...(await measure({ peers: peers(), tables, inMemory, queries }, options)) };
}

export async function tpch(options) {
  const peers = () => options.start(["tungstite", "duckdb", "polars", "wasm", "spark"], 2);
  return [await tpchSuite("TPC-H SF1, 2 threads", 1, peers, options)];
}

export async function scaling(options) {
  const byThreads = () =>
    ["tungstite", "duckdb"].flatMap((engine) => [
      new Peer(engine, 2),
      new Peer(engine, 1, `${engine}, 1 thread`),
    ]);
  return [
    await tpchSuite("TPC-H SF1, 2 threads and 1", 1, byThreads, options),
    await tpchSuite("TPC-H SF0.1, 2 threads", 0.1, () => options.start(["tungstite", "duckdb"], 2), options),
  ];
}

export async function parquet(options) {
  const peers = () => options.start(["tungstite", "duckdb"], 2);
  return [await tpchSuite("TPC-H SF1 from Parquet files, 2 threads", 1, peers, options, false)];
}
