// Workers load the built package, so this file tests that, and not the source.
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { Session } from "../../dist/index.js";
import { textOf } from "../support/sql.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 20);

const TABLES = [
  `CREATE TABLE facts AS SELECT id, CAST(id * 7919 % 1013 AS INT) AS k, if(id % 13 = 0, NULL, id * 48271 % 900001) AS far,
     if(id % 5 = 0, NULL, concat('s', id * 31 % 97)) AS s, if(id % 11 = 0, NULL, CAST(id % 1000 AS DECIMAL(12, 2))) AS d,
     id * 1305843009213693 AS wide, if(id % 17 = 0, double('NaN'), id * 37 % 101 / 4) AS x, id % 3 = 0 AS flag
   FROM range(3000)`,
  "CREATE TABLE names AS SELECT CAST(id AS INT) AS k, if(id % 9 = 0, NULL, hex(id * id)) AS name FROM range(900)",
];

const SOURCES = [
  "(SELECT *, hex(k) AS name FROM facts)",
  "(SELECT *, hex(k) AS name FROM facts WHERE far > 400000 OR s = 's3')",
  "(SELECT /*+ BROADCAST(n) */ * FROM facts JOIN (SELECT k, lower(name) AS name FROM names) AS n USING (k))",
  "(SELECT /*+ BROADCAST(names) */ * FROM facts LEFT JOIN names USING (k))",
  "(SELECT *, s AS name FROM facts WHERE id < 2000 UNION ALL SELECT *, 'late' FROM facts WHERE id > 1500)",
];

const values = fc.constantFrom(
  ...[
    "id",
    "k",
    "far",
    "s",
    "d",
    "wide",
    "x",
    "flag",
    "name",
    "far * 7",
    "id div 4",
    "s || k",
    "array(k % 5, d)",
  ],
  "CAST(wide AS DECIMAL(30)) * 1000",
);
const numbers = fc.constantFrom("id", "k", "far", "d");
const calls = fc.oneof(
  fc
    .tuple(fc.constantFrom("first", "last", "min", "max", "count"), values)
    .map(([name, value]) => `${name}(${value})`),
  fc.tuple(fc.constantFrom("first", "last"), values).map(([name, value]) => `${name}(${value}, true)`),
  fc
    .tuple(fc.constantFrom("max_by", "min_by"), values, values)
    .map(([name, value, key]) => `${name}(${value}, ${key})`),
  fc
    .tuple(fc.constantFrom("sum", "avg", "median", "collect_list"), numbers)
    .map(([name, value]) => `${name}(${value})`),
  { arbitrary: values.map((value) => `count(DISTINCT ${value})`), weight: 2 },
);
const filtered = fc
  .tuple(calls, fc.constantFrom("", "", "", " FILTER (WHERE k < 300)"))
  .map((parts) => parts.join(""));
// The last digits of a moment depend on how the rows are divided.
const moments = fc.constantFrom(
  "float(stddev(k))",
  "round(covar_pop(k, d) + pi(), 2)",
  "float(regr_sxx(id, far))",
);

const queries = fc
  .tuple(
    fc.constantFrom(...SOURCES),
    fc.uniqueArray(values, { maxLength: 3 }),
    fc.array(fc.oneof(filtered, filtered, filtered, moments), { minLength: 1, maxLength: 4 }),
  )
  .map(
    ([source, keys, aggregates]) =>
      `SELECT ${[...keys, ...aggregates].join(", ")} FROM ${source} GROUP BY ALL`,
  );

async function sessionWith(options) {
  const session = new Session(options);
  for (const statement of TABLES) await session.sql(statement);
  afterAll(() => session.close());
  return session;
}

const config = { "spark.tungstite.morselRows": "32" };
const oracle = await sessionWith({ execution: "interpreted" });
const subjects = {
  whole: await sessionWith({ execution: "compiled", threads: 1 }),
  "in morsels": await sessionWith({ execution: "compiled", threads: 1, config }),
  "on threads": await sessionWith({ execution: "compiled", threads: 3, config }),
  spilling: await sessionWith({ execution: "compiled", threads: 2, memoryLimit: 1_500_000, config }),
};

async function sortedRows(session, query) {
  return (await textOf(await session.sql(query))).split("\n").sort();
}

it("gives the interpreter's groups however the rows are divided", () => {
  const agrees = fc.asyncProperty(queries, async (query) => {
    const expected = await sortedRows(oracle, query);
    for (const [name, session] of Object.entries(subjects)) {
      expect(await sortedRows(session, query), name).toEqual(expected);
    }
  });
  return fc.assert(agrees, { seed: SEED, numRuns: RUNS });
});
