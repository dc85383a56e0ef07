/** Over rows on which its expressions would fail, a query that Spark answers must give the same answer here. */
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { POISONED_VIEWS, poisonedQueries } from "../optimizer/poisoned-queries.js";
import { EXECUTIONS } from "../support/sql.js";

const SEED = Number(process.env.FUZZ_SEED ?? Math.floor(Math.random() * 1e9));
const QUERIES = Number(process.env.FUZZ_POISONED ?? 150);
/** Spark is slow, so of the queries that are answered here it is asked only one in this many. */
const COMPARED_EVERY = 10;

const embedded = EXECUTIONS.map((execution) => new Session({ execution }));
const spark = await Session.connect(process.env.SPARK_REMOTE, {
  config: {
    // Otherwise Spark evaluates VALUES while it plans, as it would no table.
    "spark.sql.optimizer.excludedRules": "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation",
    "spark.sql.adaptive.enabled": false,
    "spark.sql.connect.enrichError.enabled": false,
  },
});
const sessions = [spark, ...embedded];
afterAll(() => Promise.all(sessions.map((session) => session.close())));

async function outcomeOf(session, sql: string) {
  try {
    const rows = await (await session.sql(sql)).collect({ rows: "arrays", values: "text" });
    return {
      rows: rows
        .map((row) => JSON.stringify(row))
        .sort()
        .join("\n"),
    };
  } catch (error) {
    if (error.errorClass === "CONNECTION_FAILED") throw error;
    return { error: error.errorClass ?? String(error) };
  }
}

test(
  `no query fails on a row that Spark never evaluates (seed ${SEED})`,
  { timeout: 1_800_000 },
  async () => {
    for (const session of sessions) for (const view of POISONED_VIEWS) await session.sql(view);
    const differences = [];
    let answered = 0;
    for (const [index, sql] of poisonedQueries(SEED, QUERIES).entries()) {
      const ours = await Promise.all(embedded.map((session) => outcomeOf(session, sql)));
      if (index % COMPARED_EVERY !== 0 && ours.every(({ rows }) => rows !== undefined)) continue;
      const { rows } = await outcomeOf(spark, sql);
      if (rows === undefined) continue;
      answered++;
      if (ours.some((outcome) => outcome.rows !== rows)) differences.push({ sql, spark: rows, ours });
    }
    expect(differences).toEqual([]);
    expect(answered).toBeGreaterThan(0);
  },
);
