/**
 * The SQL front end of Polars's Node binding runs little of TPC-H, so a query runs as a lazy frame where one is
 * written for it, and as SQL otherwise.
 */
export async function start(threads) {
  // Polars reads this when it is loaded, which is why the imports wait.
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: polars } = await import("nodejs-polars");
  const queries = {
    ...(await import("./polars/kernels.js")).QUERIES,
    ...(await import("./polars/tpch-1-11.js")),
    ...(await import("./polars/tpch-12-22.js")),
  };
  const context = polars.SQLContext();
  const tables = {};
  return {
    open(table, path) {
      tables[table] = polars.readParquet(path).lazy();
      context.register(table, tables[table]);
    },
    async run(sql, { name }) {
      const query = Object.hasOwn(queries, name) ? queries[name](tables) : context.execute(sql);
      const frame = query.collectSync();
      // Its JavaScript rows cannot hold decimals or all 64-bit integers.
      return frame.select(frame.columns.map((column) => polars.col(column).cast(polars.Utf8))).rows();
    },
  };
}
