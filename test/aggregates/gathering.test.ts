// Workers load the built package, so this file tests that, and not the source.
import { afterAll, expect, it } from "vitest";
import { Session } from "../../dist/index.js";
import { checkQuery, textOf } from "../support/sql.js";

const TABLE = `CREATE TABLE t AS SELECT id, CAST(id * 7919 % 401 AS INT) AS k, if(id % 7 = 0, NULL, int(id * id % 53 - 20)) AS i,
  if(id % 13 = 0, NULL, id * 48271 % 211 * 40000000 - 4000000000) AS l, (id % 97 - 40) * 130584300921369311 AS wide,
  if(id % 5 = 0, NULL, concat('é', repeat('x', id % 4), id * 31 % 59)) AS s, CAST(id * 37 % 101 / 8 AS DECIMAL(12, 3)) AS d,
  element_at(array(double('NaN'), -double('NaN'), -0D, 0D, id % 29 / 4, NULL), int(id * 5 % 6) + 1) AS x, id % 3 = 0 AS flag,
  if(id % 19 = 0, NULL, named_struct('a', nullif(id % 3, 1), 'b', array(string(id % 7), nullif('z', if(id % 2 = 0, 'z', ''))))) AS pair
  FROM range(1500)`;
const VALUES = [
  "i",
  "l",
  "wide",
  "s",
  "upper(s) || k % 3",
  "d",
  "x",
  "flag",
  "CAST(wide AS DECIMAL(30)) * 1000",
];
const NUMBERS = ["i", "l", "wide", "d", "x", "CAST(wide AS DECIMAL(30)) / 7"];

const spills: number[] = [];
async function sessionWith(options) {
  const session = new Session({ execution: "compiled", ...options });
  await session.sql(TABLE);
  afterAll(() => session.close());
  return session;
}

const config = { "spark.tungstite.morselRows": "32" };
const oracle = await sessionWith({ execution: "interpreted" });
const whole = await sessionWith({ threads: 1 });
const onThreads = await sessionWith({ threads: 3, config });
const spilling = await sessionWith({
  threads: 1,
  memoryLimit: 150_000,
  config,
  onQuery: (report) => spills.push(report.spilledBytes),
});

async function sortedRows(session, query) {
  return (await textOf(await session.sql(query))).split("\n").sort();
}

async function expectInterpretersRows(query, sessions) {
  const expected = await sortedRows(oracle, query);
  for (const session of sessions) expect(await sortedRows(session, query), query).toEqual(expected);
}

const each = (values: string[], call: (value: string) => string) => values.map(call).join(", ");

it.each([
  each(VALUES, (value) => `collect_list(${value})`),
  each(VALUES, (value) => `collect_set(${value})`),
  each(
    VALUES,
    (value) => `mode(${value}), mode() WITHIN GROUP (ORDER BY ${value} DESC), mode(${value}, true)`,
  ),
  each([...VALUES, "pair"], (value) => `approx_count_distinct(${value})`),
  each(
    NUMBERS,
    (value) => `median(${value}), percentile_disc(array(0.1, 1)) WITHIN GROUP (ORDER BY ${value} DESC)`,
  ),
  each(VALUES, (value) => `listagg(s, '→') WITHIN GROUP (ORDER BY ${value} DESC, i NULLS LAST)`),
  each(
    [
      "upper(s)",
      "pair",
      "pair.b",
      "struct(flag, x, upper(s), NULL, wide)",
      "if(i > 9, NULL, struct(array(i % 2), struct(s), pair, d))",
    ],
    (value) => `min(${value}), max(${value}), last(${value}), max_by(lower(s), ${value})`,
  ),
  "listagg(upper(s)), collect_set(s) FILTER (WHERE i > 20), count(DISTINCT i), count(DISTINCT s), median(DISTINCT d)",
])("gives the interpreter's results, in its order: %#", async (calls) => {
  await expectInterpretersRows(`SELECT ${calls} FROM t`, [whole, onThreads]);
  await expectInterpretersRows(`SELECT k, ${calls} FROM t GROUP BY k`, [whole, onThreads]);
  await expectInterpretersRows(`SELECT ${calls} FROM t WHERE id * k < 0`, [whole]);
});

it("gives several percentiles of one long list", async () => {
  const query =
    "SELECT id % 2, percentile(id, 0.25), median(id), median(-id), percentile(id, 1) FROM range(1002) GROUP BY 1";
  expect(await sortedRows(whole, query)).toEqual([
    "0\t250.0\t500.0\t-500.0\t1000.0",
    "1\t251.0\t501.0\t-501.0\t1001.0",
  ]);
});

it("compares computed structs field by field", () =>
  checkQuery(
    `SELECT struct(a, b) < struct(c, d), struct(a, b) <= struct(c, d)
     FROM VALUES (1, 'b', 2, 'a'), (1, NULL, 1, 'a'), (NULL, 'a', NULL, 'a'), (1, 'a', NULL, 'z') AS t(a, b, c, d)`,
    "true\ttrue\ntrue\ttrue\nfalse\ttrue\nfalse\tfalse",
  ));

it("spills lists and computed strings", async () => {
  const calls =
    "collect_list(upper(s)), collect_set(s), mode(i), median(d), listagg(s) WITHIN GROUP (ORDER BY i)";
  await expectInterpretersRows(`SELECT id % 997, ${calls}, max(lower(s)) FROM t GROUP BY 1`, [spilling]);
  expect(spills.at(-1)).toBeGreaterThan(0);
});

it("needs little memory for many rows of few values", async () => {
  const session = new Session({ execution: "compiled", threads: 1, memoryLimit: 1_000_000 });
  const query =
    "SELECT size(collect_set(id % 900)), mode(least(id % 900, 800)), median(id % 900) FROM range(900000)";
  expect(await textOf(await session.sql(query))).toBe("900\t800\t449.5");
});
