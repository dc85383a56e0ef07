// Runs TPC-H on Sail, another Spark Connect server, and compares its rows with an embedded session's.
// SPARK_PYTHON names a Python that has pysail; without it, one is installed.
// The arguments may name a folder with a folder for each table, and one with q1.sql to q22.sql.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { tpchQueries, tpchTables } from "../bench/setup.js";
import { Session } from "../dist/index.js";
import { freePort, HOST, isListening, sparkPython } from "./spark-server.js";

/** Sail cuts a decimal average off where Spark rounds it, and gives a quotient more digits. */
const INEXACT_QUERIES = [1, 8, 14, 17];
const LAST_DIGIT = 1.5e-6;

async function benchmark([tableFolder, queryFolder]) {
  const tables =
    tableFolder === undefined
      ? Object.entries(await tpchTables(0.1))
      : readdirSync(tableFolder).map((name) => [name, resolve(tableFolder, name)]);
  const queries =
    queryFolder === undefined
      ? await tpchQueries()
      : Array.from({ length: 22 }, (_, index) =>
          readFileSync(join(queryFolder, `q${index + 1}.sql`), "utf8"),
        );
  return { tables, queries };
}

async function rowsOf(spark, sql) {
  return (await spark.sql(sql)).collect({ rows: "arrays", values: "text" });
}

async function compare(address, { tables, queries }) {
  const sessions = [new Session(), await Session.connect(address)];
  try {
    for (const spark of sessions) {
      for (const [name, path] of tables) (await spark.read.parquet(path)).createOrReplaceTempView(name);
    }
    for (const [index, sql] of queries.entries()) {
      const [expected, actual] = await Promise.all(sessions.map((spark) => rowsOf(spark, sql)));
      const isClose = (value, wanted) =>
        INEXACT_QUERIES.includes(index + 1) && Math.abs(value - wanted) < LAST_DIGIT;
      const rounded = actual.map((row, at) =>
        row.map((value, column) => (isClose(value, expected[at]?.[column]) ? expected[at][column] : value)),
      );
      assert.deepEqual(rounded, expected, `Query ${index + 1} gives other rows on Sail.`);
      const isExact = JSON.stringify(actual) === JSON.stringify(expected);
      console.log(`Query ${index + 1}: ${isExact ? "the same" : "the same but for the last digits"}`);
    }
  } finally {
    await Promise.all(sessions.map((spark) => spark.close()));
  }
}

const work = await benchmark(process.argv.slice(2));
const python = sparkPython("pysail==0.7.*", ".sail");
const port = await freePort();
const server = spawn(join(dirname(python), "sail"), ["spark", "server", "--ip", HOST, "--port", port], {
  stdio: "inherit",
  env: { ...process.env, RUST_LOG: "error" },
});
try {
  while (!(await isListening(port))) {
    assert.equal(server.exitCode, null, "Sail did not start.");
    await sleep(200);
  }
  await compare(`sc://${HOST}:${port}`, work);
} finally {
  server.kill("SIGKILL");
}
