// A soak that keeps replacing its data. Each case runs in a process of its own, which is never told to collect garbage,
// and must stay within three times its live data plus 200 MB. Usage: node bench/turnover.js [rounds] [case...]
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROWS = 5_000_000;
/** Two columns of doubles. */
const TABLE_BYTES = 16 * ROWS;
const TEXT_ROWS = 400_000;
const TEXT_LENGTH = 200;
const ALLOWANCE_BYTES = 200e6;
const OPTIONS = { threads: 2 };

const numbers = (round) => `SELECT id + ${round}D AS a, id * 0.5D AS b FROM range(${ROWS})`;

/** Reads all of `t`, on every thread, and checks that it holds this round's rows. */
async function check(spark, round) {
  const result = await spark.sql("SELECT count(*), min(a), sum(b) FROM t");
  const [[count, least]] = await result.collect({ rows: "arrays", values: "plain" });
  if (count !== ROWS || least !== round) throw new Error(`Round ${round} read ${count} rows from ${least}.`);
}

/** Each gives the function that runs one round. */
const CASES = {
  createDataFrame(spark) {
    const a = new Float64Array(ROWS);
    return async (round) => {
      spark.createDataFrame({ a: a.fill(round), b: a }).createOrReplaceTempView("t");
      await check(spark, round);
    };
  },
  cache: (spark) => async (round) => {
    (await (await spark.sql(numbers(round))).cache()).createOrReplaceTempView("t");
    await check(spark, round);
  },
  async overwrite(spark) {
    await spark.sql("CREATE TABLE t (a DOUBLE, b DOUBLE)");
    return async (round) => {
      await spark.sql(`INSERT OVERWRITE t ${numbers(round)}`);
      await check(spark, round);
    };
  },
  parquetBytes: (spark, path) => async () => {
    (await spark.read.parquet(readFileSync(path))).createOrReplaceTempView("t");
    await check(spark, 0);
  },
  closedSessions({ constructor: Session }) {
    const closed = [];
    return async (round) => {
      const spark = new Session(OPTIONS);
      await spark.sql(`CREATE TABLE t AS ${numbers(round)}`);
      await check(spark, round);
      await spark.close();
      closed.push(spark);
    };
  },
  async oneRowOfEach(spark) {
    return async (round) => {
      const text = `lpad(id + ${round}, ${TEXT_LENGTH}, 'x')`;
      await spark.sql(`CREATE OR REPLACE TABLE t AS SELECT id, ${text} AS s FROM range(${TEXT_ROWS})`);
      await spark.sql(`CREATE TABLE kept${round} AS SELECT * FROM t LIMIT 1`);
    };
  },
};

async function runCase(name, rounds, path) {
  const { Session } = await import("../dist/index.js");
  const runRound = await CASES[name](new Session(OPTIONS), path);
  for (let round = 0; round < rounds; round++) await runRound(round);
  console.log(1024 * process.resourceUsage().maxRSS);
}

async function writeParquet(path) {
  const { Session } = await import("../dist/index.js");
  await (await new Session().sql(numbers(0))).write.parquet(path, { compression: "none" });
}

function inNewProcess(...args) {
  return execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args], { encoding: "utf8" });
}

function compare(rounds = "40", ...names) {
  const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
  const path = join(folder, "t.parquet");
  const limit = 3 * TABLE_BYTES + ALLOWANCE_BYTES;
  try {
    inNewProcess("--write", path);
    console.log("| Case | Live (MB) | Limit (MB) | Process peak (MB) |\n| --- | --: | --: | --: |");
    for (const name of names.length > 0 ? names : Object.keys(CASES)) {
      const peak = Number(inNewProcess("--run", name, rounds, path));
      console.log(
        `| ${name} | ${[TABLE_BYTES, limit, peak].map((bytes) => Math.round(bytes / 1e6)).join(" | ")} |`,
      );
      if (peak > limit) process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [mode, ...rest] = process.argv.slice(2);
if (mode === "--run") await runCase(rest[0], Number(rest[1]), rest[2]);
else if (mode === "--write") await writeParquet(rest[0]);
else compare(mode, ...rest);
