// Serves SQL over a sample table. Start it with `npm run service -- --port 8080`.
import { once } from "node:events";
import { parseArgs } from "node:util";
import { Session } from "tungstite";
import { createService } from "./service.js";

const { values: options } = parseArgs({
  options: {
    host: { type: "string", default: "127.0.0.1" },
    port: { type: "string", default: "8080" },
    quiet: { type: "boolean", default: false },
  },
});

function log({ sql, milliseconds, rows, error }) {
  const time = Object.values(milliseconds).reduce((sum, phase) => sum + phase);
  console.log(JSON.stringify({ sql, milliseconds: Math.round(time), rows, error: error?.errorClass }));
}

// With `readOnly` and without `fileAccess`, clients see the views made here and change nothing.
const spark = new Session({
  readOnly: true,
  memoryLimit: 128 * 2 ** 20,
  onQuery: options.quiet ? undefined : log,
});

// Put your own data here, for instance `await spark.read.parquet("orders/")`.
const orders = spark
  .range(100_000)
  .selectExpr(
    "CAST(id AS INT) AS id",
    "CAST(id * 7919 % 1000 AS INT) AS customer",
    "element_at(array('east', 'north', 'south', 'west'), CAST(id * id % 7 % 4 AS INT) + 1) AS region",
    "CAST(id * 31 % 9973 AS INT) AS cents",
  );
(await orders.cache()).createOrReplaceTempView("orders");

const server = createService(spark).listen(Number(options.port), options.host);
await once(server, "listening");
console.log(`Listening on http://${options.host}:${server.address().port}/query`);

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, () => {
    server.close();
    spark.close();
  });
}
