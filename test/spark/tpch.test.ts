import { test } from "vitest";
import { tpchQueries, tpchTables } from "../../bench/setup.js";
import { embedded, expectSame, remote } from "./both.js";

// Small enough to be quick, and cut into pieces so that each worker of a cluster reads some.
remote.conf.set("spark.sql.files.maxPartitionBytes", "1m");
for (const [name, path] of Object.entries(await tpchTables(0.1))) {
  for (const spark of [embedded, remote]) (await spark.read.parquet(path)).createOrReplaceTempView(name);
}

test.each((await tpchQueries()).map((sql, index) => [index + 1, sql]))(
  "TPC-H query %s gives the same rows",
  (_, sql) => expectSame((spark) => spark.sql(sql), { isOrdered: true }),
);
