import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { Session as BuiltSession } from "../../dist/index.js";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";
import { createTables, queries } from "./random-queries.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 200);

async function sessionWith(options, SessionClass = Session) {
  const session = new SessionClass(options);
  await createTables(session);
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
  // Workers load the built package.
  "on threads, a row at a time": await sessionWith(
    { execution: "compiled", threads: 3, config: { "spark.tungstite.morselRows": "1" } },
    BuiltSession,
  ),
};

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
