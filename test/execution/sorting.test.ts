// Workers load the built package, so this file tests that, and not the source.
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Session } from "../../dist/index.js";
import { textOf } from "../support/sql.js";

function readings(rows: number) {
  return `SELECT id, CAST(pmod(hash(id), 3) AS INT) AS few, nullif(pmod(hash(id, 1), ${rows >> 1}), 5) AS many,
    if(id % 7 = 0, NULL, hash(id, 2) % 50) AS n, if(id % 5 = 0, NULL, hash(id, 3) / 7e3) AS x,
    element_at(array(0e0, double('-0'), double('NaN'), double('-Inf'), 1.5e0, NULL), pmod(hash(id, 4), 6) + 1) AS odd,
    if(id % 9 = 0, NULL, CAST(hash(id, 5) % 100000 / 100 AS DECIMAL(9, 2))) AS d, xxhash64(id) AS wide,
    if(id % 13 = 0, NULL, concat(repeat('é', id % 3), hash(id, 6) % 900)) AS s FROM range(${rows})`;
}

async function sessionOver(rows: number, options) {
  const session = new Session(options);
  (await (await session.sql(readings(rows))).cache()).createOrReplaceTempView("t");
  return session;
}

async function expectSameRows(session, oracle, query: string) {
  const actual = (await textOf(await session.sql(query))).split("\n");
  const expected = (await textOf(await oracle.sql(query))).split("\n");
  const first = expected.findIndex((line, index) => line !== actual[index]);
  expect(actual[first], `row ${first}`).toBe(expected[first]);
  expect(actual.length).toBe(expected.length);
}

const RANKS = ["row_number()", "rank()", "dense_rank()", "percent_rank()", "cume_dist()", "ntile(7)"];
const SHIFTS = [
  "lag(x)",
  "lead(s, 2, 'none')",
  "lag(n, 3, few)",
  "lag(wide, 0)",
  "lead(d, 1, n)",
  "lag(4)",
  "nth_value(n, 3)",
  "lag(s, 2, 'none') IGNORE NULLS",
  "lead(x) IGNORE NULLS",
  "nth_value(d, 2) IGNORE NULLS",
];
const FOLDS = [
  "count(*)",
  "count(s)",
  "sum(n)",
  "avg(n)",
  "sum(x)",
  "avg(x)",
  "sum(d)",
  "avg(d)",
  "sum(odd)",
];
const EXTREMES = ["min(odd)", "max(odd)", "min(n)", "max(d)", "max(n > 0)", "first(s)", "last(x)"];

const SPREADS = ["stddev(x)", "var_pop(n)", "variance(odd)", "covar_samp(x, d)", "stddev_pop(id)"];
const WIDE_FOLDS = [
  "bit_xor(wide)",
  "bit_and(n)",
  "sum(wide >> 14)",
  "avg(wide >> 14)",
  "avg(CAST(wide >> 24 AS DECIMAL(20, 1)))",
];
const PICKS = [
  "max(s)",
  "min('a long prefix ' || n || wide)",
  "max(wide)",
  "min(array(n))",
  "max_by(id, n)",
  "min_by(x, s)",
];
const SKIPPING = ["last(s, true)", "first(x, true)", "count(x, d)", "count_if(n > 0)", "bool_or(n > 45)"];

function over(calls: string[], window: string) {
  return `SELECT id, ${calls.map((call) => `${call} OVER w`).join(", ")} FROM t WINDOW w AS (${window})`;
}

describe("sorts, windows and percentiles against the interpreter", () => {
  let compiled;
  let oracle;

  beforeAll(async () => {
    compiled = await sessionOver(3000, { execution: "compiled", threads: 1 });
    oracle = await sessionOver(3000, { execution: "interpreted" });
  });

  it.each([
    "PARTITION BY few ORDER BY n DESC",
    "PARTITION BY many ORDER BY odd, id",
    "PARTITION BY id ORDER BY n",
    "PARTITION BY odd, s ORDER BY wide",
    "ORDER BY id",
  ])("ranks and shifts over %s", (window) =>
    expectSameRows(compiled, oracle, over([...RANKS, ...SHIFTS], window)),
  );

  it.each([
    "",
    "PARTITION BY many",
    "PARTITION BY few ORDER BY n",
    "PARTITION BY few ORDER BY id ROWS 3 PRECEDING",
    "ORDER BY x DESC ROWS BETWEEN 40 PRECEDING AND 2 FOLLOWING",
    "PARTITION BY n ORDER BY s ROWS BETWEEN 5 FOLLOWING AND 30 FOLLOWING",
    "PARTITION BY few ORDER BY id DESC ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
    "PARTITION BY few ORDER BY n DESC NULLS FIRST RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING",
    "ORDER BY odd RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING",
  ])("aggregates over (%s)", (window) =>
    expectSameRows(
      compiled,
      oracle,
      over([...FOLDS, ...EXTREMES, ...SPREADS, ...WIDE_FOLDS, ...PICKS, ...SKIPPING], window),
    ),
  );

  it.each([
    ["PARTITION BY few ORDER BY x DESC", "a <= 3"],
    ["PARTITION BY few, n > 0 ORDER BY n NULLS LAST, x", "5 > b AND id % 2 = 0"],
    ["PARTITION BY few ORDER BY n DESC", "c <= 4"],
    ["PARTITION BY n ORDER BY id DESC", "a = 1"],
    ["PARTITION BY left(s, 1) ORDER BY wide", "b < 3"],
    ["ORDER BY odd DESC", "c = 1"],
    ["PARTITION BY few ORDER BY x", "a > 990"],
    ["PARTITION BY few ORDER BY x", "a <= 0"],
  ])("keeps the leading rows over %s where %s", (window, condition) => {
    const ranked = over(["row_number()", "rank()", "dense_rank()"], window);
    return expectSameRows(compiled, oracle, `SELECT * FROM (${ranked}) AS r(id, a, b, c) WHERE ${condition}`);
  });

  it.each([
    "SELECT count(*) OVER (), count(NULL) OVER (), sum(2) OVER () FROM t",
    "SELECT lag(s, 1, 'a') OVER (ORDER BY n), sum(x) OVER (ORDER BY n) FROM t WHERE n > 99",
    "SELECT collect_list(s) OVER (PARTITION BY few ORDER BY x ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING) FROM t",
    "SELECT collect_list(wide) OVER (PARTITION BY many) FROM t",
    "SELECT upper(s), n + few, lead(upper(s)) OVER (PARTITION BY few + n ORDER BY wide >> 3), wide >> 3 FROM t",
    "SELECT id FROM t ORDER BY s LIMIT 40",
    "SELECT id FROM t ORDER BY s DESC NULLS FIRST, x LIMIT 400",
    "SELECT id FROM t ORDER BY concat(s, few) DESC LIMIT 9",
    "SELECT id FROM t ORDER BY odd DESC, few, wide LIMIT 20 OFFSET 5",
    "SELECT id FROM t ORDER BY odd NULLS LAST, d DESC LIMIT 20",
    "SELECT id FROM t ORDER BY few LIMIT 10",
    "SELECT id FROM t ORDER BY n > 0 DESC, array(n), id DESC LIMIT 10",
    "SELECT id FROM t ORDER BY id DESC LIMIT 3",
  ])("%s", (query) => expectSameRows(compiled, oracle, query));

  it.each(["x", "odd", "few", "if(id < 2100, few, x)"])(
    "finds the percentiles of %s where a sort does",
    async (value) => {
      const query = `SELECT percentile_disc(array(0, 0.3, 0.5, 0.9, 1)) WITHIN GROUP (ORDER BY v), sort_array(collect_list(v))
      FROM (SELECT double(${value}) + 0 AS v FROM t)`;
      const [[found, sorted]] = await (await compiled.sql(query)).collect({ rows: "arrays" });
      const ranks = [0, 0.3, 0.5, 0.9, 1].map((fraction) => Math.max(1, Math.ceil(fraction * sorted.length)));
      expect(found).toEqual(ranks.map((rank) => sorted[rank - 1]));
    },
  );
});

describe("sorts and windows on several threads", () => {
  let single;
  let threaded;

  beforeAll(async () => {
    single = await sessionOver(140_000, { execution: "compiled", threads: 1 });
    threaded = await sessionOver(140_000, { execution: "compiled", threads: 2 });
    // No query waits for a worker, so repeat one until it has started.
    const plan = async () =>
      textOf(await threaded.sql("EXPLAIN ANALYZE SELECT sum(id % 7) FROM range(2000000)"));
    await vi.waitFor(async () => expect(await plan()).toContain("threads: 2"), { timeout: 50_000 });
  }, 60_000);

  it.each([
    "PARTITION BY n ORDER BY x DESC, s",
    "PARTITION BY many ORDER BY id",
    "PARTITION BY few ORDER BY odd",
  ])("gives the rows of one thread over %s", (window) => {
    const calls = [
      "rank()",
      "dense_rank()",
      "lag(id)",
      "sum(x)",
      "avg(d)",
      "min(n)",
      "stddev(x)",
      "max(s)",
      "bit_xor(wide)",
    ];
    return expectSameRows(threaded, single, `SELECT sum(hash(*)) FROM (${over(calls, window)})`);
  });

  it("finds the partitions that a grouping does", () =>
    expectSameRows(
      threaded,
      { sql: () => single.sql("SELECT n, few, count(*), sum(d) FROM t GROUP BY 1, 2 ORDER BY 1, 2") },
      `SELECT DISTINCT n, few, count(*) OVER w, sum(d) OVER w FROM t WINDOW w AS (PARTITION BY n, few) ORDER BY 1, 2`,
    ));

  it("folds frames that are longer than one step", async () => {
    const query = `SELECT count_if(rest = (139999 - id) * (140000 + id) / 2 + id), count_if(whole = 139999), count_if(least = id)
      FROM (SELECT id, sum(double(id)) OVER w AS rest, min(id) OVER w AS least, max(id) OVER () AS whole
        FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING))`;
    expect(await textOf(await single.sql(query))).toBe("140000\t140000\t140000");
    const sliding = `SELECT count_if(least = greatest(0, id - 69000) AND latest = 139999) FROM
      (SELECT id, min(id) OVER (ORDER BY id ROWS 69000 PRECEDING) AS least, max_by(id, id) OVER () AS latest FROM t)`;
    expect(await textOf(await single.sql(sliding))).toBe("140000");
  });

  it.each([
    "upper(s) DESC NULLS FIRST",
    "lower(s) NULLS LAST",
    "-odd DESC",
    "wide >> 1",
    "d * 3 DESC",
    "n > 0 DESC",
  ])("drops no leading row ahead of a sort by %s", async (key) => {
    const sorted = `SELECT id, concat(s, id) FROM t WHERE few > 0 ORDER BY ${key}, id DESC`;
    const rowsUpTo = async (limit: number) =>
      (await textOf(await threaded.sql(`${sorted} LIMIT ${limit}`))).split("\n");
    // So high a limit gets no filter.
    expect(await rowsUpTo(20)).toEqual((await rowsUpTo(9000)).slice(0, 20));
  });

  it("sorts as one thread does", () =>
    expectSameRows(
      threaded,
      single,
      "SELECT hash(collect_list(id)) FROM (SELECT id FROM t ORDER BY s DESC, d LIMIT 139000)",
    ));
});
