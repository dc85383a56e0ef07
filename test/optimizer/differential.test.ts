import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";
import { QueryWriter } from "./random-queries.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 200);

const SCHEMA = "a INT, b INT, d DOUBLE, s STRING";
const ROWS = {
  t1: [
    [1, 1, 1.5, "x"],
    [1, 2, NaN, "y"],
    [2, null, null, "x"],
    [null, 3, 0, null],
    [1, 1, 1.5, "x"],
    [3, 0, -2, ""],
  ],
  t2: [
    [2, 2, NaN, "y"],
    [null, null, null, null],
    [1, 1, 1.5, "x"],
    [3, 1, 0, "z"],
    [2, 4, 1.5, "y"],
  ],
  empty: [],
};
const VIEWS = [
  "CREATE TEMP VIEW t3 AS SELECT * FROM VALUES (0, 1, 0D, 'x'), (2, NULL, 1.5D, 'y'), (2, 2, NULL, NULL) AS t(a, b, d, s)",
  "CREATE TEMP VIEW dense AS SELECT int(id) AS a, int(id & 1) AS b, double(id) AS d, string(id) AS s FROM range(4)",
];

async function sessionWith(options) {
  const session = new Session(options);
  for (const [name, rows] of Object.entries(ROWS))
    await session.createDataFrame(rows, SCHEMA).createOrReplaceTempView(name);
  for (const view of VIEWS) await session.sql(view);
  afterAll(() => session.close());
  return session;
}

const oracle = await sessionWith({
  execution: "interpreted",
  config: { "spark.sql.optimizer.excludedRules": "*" },
});
const subjects = {
  interpreted: await sessionWith({ execution: "interpreted" }),
  compiled: await sessionWith({ execution: "compiled" }),
};

const queries = fc
  .array(fc.nat(9999), { minLength: 20, maxLength: 300, size: "max" })
  .map((tape) => new QueryWriter(tape).query(2 + (tape.length % 2)));

async function sortedRows(frame) {
  return (await textOf(frame)).split("\n").sort();
}

it(
  "gives the same rows for random queries, optimized and compiled or neither",
  { timeout: RUNS * 400 },
  async () => {
    let compared = 0;
    const agrees = fc.asyncProperty(queries, async (query) => {
      // Spark forbids correlation in some places, and so does the analyzer.
      const frame = await oracle.sql(query).catch((error) => {
        if (!/SUBQUERY/.test(error.errorClass)) throw error;
      });
      if (frame === undefined) return;
      const expected = await sortedRows(frame);
      for (const [name, session] of Object.entries(subjects)) {
        expect(await sortedRows(await session.sql(query)), name).toEqual(expected);
      }
      compared++;
    });
    await fc.assert(agrees, { seed: SEED, numRuns: RUNS });
    expect(compared).toBeGreaterThan(RUNS / 2);
  },
);
