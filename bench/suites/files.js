/** Text files, read by every query. */
import { measure } from "../measure.js";
import { generatedFile, tpchTables } from "../setup.js";

async function lineitemAs(name, rows) {
  const { lineitem } = await tpchTables(1);
  return generatedFile(
    name,
    `FROM (FROM '${lineitem}' UNION ALL FROM '${lineitem}' UNION ALL FROM '${lineitem}') LIMIT ${rows}`,
  );
}

const summary = (table) => `
  SELECT l_returnflag, l_linestatus, count(*), sum(l_quantity), sum(l_extendedprice * (1 - l_discount)), max(l_orderkey)
  FROM ${table} WHERE CAST(l_shipdate AS DATE) <= DATE '1998-09-02' GROUP BY 1, 2 ORDER BY 1, 2`;

export async function text(options) {
  const tables = {
    from_csv: await lineitemAs("lineitem.csv", 6_001_215),
    from_json: await lineitemAs("lineitem.jsonl", 2_000_000),
  };
  const queries = [
    { name: "CSV, 6M rows", sql: summary("from_csv"), turns: 3 },
    { name: "JSON Lines, 2M rows", sql: summary("from_json"), turns: 3 },
  ];
  const peers = options.start(["tungstite", "duckdb"], 2);
  return [
    {
      title: "lineitem from text files, 2 threads",
      ...(await measure({ peers, tables, inMemory: false, queries }, options)),
    },
  ];
}

/** Each size runs in a new process, for its peak memory. */
export async function stream(options) {
  const queries = [
    { name: "filter and sum", sql: "SELECT sum(l_quantity) FROM lineitem WHERE l_discount > 0.05", turns: 1 },
  ];
  const results = [];
  for (const [size, rows] of [
    ["200 MB", 1_600_000],
    ["2 GB", 16_000_000],
  ]) {
    const tables = { lineitem: await lineitemAs(`lineitem-${rows}.csv`, rows) };
    const peers = options.start(["tungstite", "duckdb"], 2);
    results.push({
      title: `A CSV file of ${size}, 2 threads`,
      ...(await measure({ peers, tables, inMemory: false, queries }, options)),
    });
  }
  return results;
}
