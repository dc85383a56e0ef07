export async function start(threads) {
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: polars } = await import("nodejs-polars");
  const context = polars.SQLContext();
  return {
    open: (table, path) => context.register(table, polars.readParquet(path)),
    async run(sql) {
      const frame = context.execute(sql).collectSync();
      // Its JavaScript rows cannot hold decimals or all 64-bit integers.
      return frame.select(frame.columns.map((name) => polars.col(name).cast(polars.Utf8))).rows();
    },
  };
}
