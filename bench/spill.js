// Groups, sorts and joins 20 million rows within a memoryLimit of 64 MiB, each in a process of its own.
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const ROWS = 20_000_000;
const MEMORY_LIMIT = 64 * 2 ** 20;
const MAX_PROCESS_BYTES = 400e6;

/** A prime modulus makes the keys distinct, scattered, and too sparse to index directly. */
const keyOf = (id) => ((id * 48_271) % 2_147_483_647) * 1009;
const TABLE = `(SELECT id, id * 48271 % 2147483647 * 1009 AS key FROM range(${ROWS}))`;

/** Every row of every result is read and checked. Each row starts with an id and its key. */
const CASES = {
  Grouping: {
    sql: `SELECT sum(id), key, count(*) FROM ${TABLE} GROUP BY key`,
    isRight: (row) => row[2] === 1,
  },
  Sort: {
    sql: `SELECT id, key FROM ${TABLE} ORDER BY key`,
    isRight: (row, previous) => previous === undefined || previous[1] < row[1],
  },
  Join: {
    sql: `SELECT a.id, b.key, b.id FROM ${TABLE} AS a JOIN ${TABLE} AS b ON a.key = b.key`,
    isRight: (row) => row[2] === row[0],
  },
};

async function run({ sql, isRight }) {
  const { Session } = await import("../dist/index.js");
  let report;
  const spark = new Session({ memoryLimit: MEMORY_LIMIT, onQuery: (each) => (report = each) });
  const seen = new Uint8Array(ROWS / 8);
  let previous;
  const began = performance.now();
  for await (const rows of (await spark.sql(sql)).stream({ rows: "arrays", values: "plain" })) {
    for (const row of rows) {
      const [id, key] = row;
      const isNew = (seen[id >> 3] & (1 << (id & 7))) === 0;
      if (!isNew || key !== keyOf(id) || !isRight(row, previous)) throw new Error(`Wrong row: ${row}`);
      seen[id >> 3] |= 1 << (id & 7);
      previous = row;
    }
  }
  deepStrictEqual(report.rows, ROWS);
  ok(seen.every((bits) => bits === 0xff));
  const seconds = (performance.now() - began) / 1000;
  return { ...report, seconds, processBytes: process.resourceUsage().maxRSS * 1024 };
}

function runAll() {
  console.log("| 20 million rows | Time (s) | Counted peak (MB) | Spilled (MB) | Process peak (MB) |");
  console.log("| --- | --: | --: | --: | --: |");
  for (const name of Object.keys(CASES)) {
    const result = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name]));
    const sizes = [result.peakMemoryBytes, result.spilledBytes, result.processBytes];
    const megabytes = sizes.map((bytes) => Math.round(bytes / 1e6));
    console.log(`| ${name} | ${result.seconds.toFixed(1)} | ${megabytes.join(" | ")} |`);
    if (result.processBytes >= MAX_PROCESS_BYTES) process.exitCode = 1;
  }
}

const [name] = process.argv.slice(2);
if (name === undefined) runAll();
else console.log(JSON.stringify(await run(CASES[name])));
