// Workers load the built package, so this file tests that, and not the source.
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Session } from "../../dist/index.js";
import { textOf } from "../support/sql.js";

const TABLES = [
  `CREATE TABLE facts USING parquet AS SELECT id, CAST(id * 7919 % 1013 AS INT) AS k, concat('s', id * 31 % 97) AS s,
     if(id % 11 = 0, NULL, CAST(id % 1000 AS DECIMAL(12, 2))) AS d, id * 2305843009213 AS wide FROM range(60000)`,
  "CREATE TABLE keys USING parquet AS SELECT CAST(id * 3 AS INT) AS k, concat('s', id) AS s FROM range(500)",
];

async function sessionWith(options) {
  const session = new Session(options);
  for (const statement of TABLES) await session.sql(statement);
  return session;
}

describe("several threads and tiny morsels", () => {
  let threaded;
  let oracle;

  beforeAll(async () => {
    threaded = await sessionWith({
      execution: "compiled",
      threads: 3,
      config: { "spark.tungstite.morselRows": "97" },
    });
    oracle = await sessionWith({ execution: "interpreted" });
    // No query waits for a worker, so repeat one until both have started.
    const plan = async () =>
      textOf(await threaded.sql("EXPLAIN ANALYZE SELECT sum(id % 7) FROM range(2000000)"));
    await vi.waitFor(async () => expect(await plan()).toContain("threads: 3"), { timeout: 50_000 });
  }, 60_000);

  it.each([
    "SELECT id, d * 2, hex(s) FROM facts WHERE k % 50 = 1",
    "SELECT k, count(*), sum(d), avg(d), min(s), max(wide), bit_xor(wide) FROM facts GROUP BY k",
    "SELECT s, first(id), last(id), slice(collect_list(k), 300, 3), median(k) FROM facts GROUP BY s",
    "SELECT concat(s, id % 3), count(DISTINCT k), count(DISTINCT d) FROM facts GROUP BY 1 ORDER BY 2, 1",
    "SELECT k % 7, count(DISTINCT s), sum(DISTINCT d), avg(d), count(*), first(d), max_by(s, wide) FROM facts GROUP BY 1",
    "SELECT count(DISTINCT s, k), sum(DISTINCT k) FILTER (WHERE d > 500), min(s), round(stddev(k), 6) FROM facts",
    "SELECT count(DISTINCT s), count(DISTINCT k), count(*), sum(d) FROM facts WHERE id * id < 0",
    "SELECT s, count(DISTINCT d), count(DISTINCT k), median(k) FROM facts GROUP BY s",
    "SELECT s, count(DISTINCT d), count(DISTINCT k), grouping(s) FROM facts GROUP BY ROLLUP (s) ORDER BY 4, 1",
    "SELECT k, count(*) FROM facts GROUP BY k ORDER BY 2 LIMIT 20",
    "SELECT id div 7, id % 2, count(*) FROM facts GROUP BY 1, 2",
    "SELECT k, d, count(*), sum(wide), min(s), collect_list(id) FROM facts GROUP BY k, d",
    "SELECT s, k, avg(d), count(1) FROM facts WHERE id % 3 > 0 GROUP BY s, k",
    "SELECT wide, max(d) FROM facts GROUP BY wide",
    "SELECT count(*), max(n), sum(n * k) FROM (SELECT k, d, count(*) AS n FROM facts GROUP BY k, d)",
    "SELECT last(k), first(d), count(*) FROM (SELECT DISTINCT k, d FROM facts)",
    "SELECT k, s, count(*) FROM facts WHERE id * id < 0 GROUP BY k, s",
    "SELECT id * 7919 % 20011 / 4, concat(s, id % 5), first(id) FROM facts GROUP BY 1, 2",
    "SELECT array(id * 31 % 9001), sum(id) FILTER (WHERE k > 500) FROM facts GROUP BY 1",
    "SELECT id * 7919 % 20011, min(id), last(s), max_by(d, k) FROM facts GROUP BY 1",
    "SELECT id * 7919 % 400009 AS g, min(id) FROM range(140000) GROUP BY 1 LIMIT 9 OFFSET 139990",
    "SELECT k, first(d), last(d, true), first(hex(s)) FILTER (WHERE d > 900), last(array(d)) FROM facts GROUP BY k",
    "SELECT s, max_by(id, d), min_by(d, k > 9), max_by(wide, s || k), min_by(s, wide / 3) FROM facts GROUP BY s",
    "SELECT first(d), last(id) FILTER (WHERE id < 900), min_by(s, d), max_by(k, NULL) FROM facts",
    "SELECT first(d), max_by(id, k), stddev(k), corr(k, d) FROM facts WHERE id * id < 0",
    "SELECT k, round(stddev(d), 6), round(covar_pop(d, id), 3), round(regr_sxx(id, d), 2) FROM facts GROUP BY k",
    "SELECT s, count(DISTINCT k), last(d), min_by(id, d), round(var_pop(id), 2) FROM facts GROUP BY s",
    "SELECT count(*), min(n) FROM (SELECT count(*) AS n FROM range(450000) GROUP BY id div 3)",
    "SELECT sum(CAST(wide AS DECIMAL(20))), count(d) FROM facts",
    "SELECT keys.k, count(id) FROM keys LEFT JOIN facts ON keys.k = facts.k GROUP BY 1 ORDER BY 1",
    "SELECT keys.k, sum(d) FROM facts JOIN keys ON concat(facts.s, id % 2) = keys.s GROUP BY 1 ORDER BY 1",
    "SELECT k FROM keys WHERE NOT EXISTS (SELECT * FROM facts WHERE facts.k = keys.k AND d > 990) ORDER BY k",
    "SELECT s, k, sum(d) FROM facts WHERE k < 5 GROUP BY CUBE (s, k) ORDER BY 1, 2",
    "SELECT id FROM facts WHERE k = 3 LIMIT 7 OFFSET 40",
    "SELECT sum(n * id) FROM (SELECT id, rank() OVER (PARTITION BY s ORDER BY d DESC) AS n FROM facts)",
    "SELECT id FROM facts ORDER BY s DESC, d LIMIT 30 OFFSET 50000",
  ])("gives the interpreter's rows, in its order, for %s", async (query) => {
    const expected = await textOf(await oracle.sql(query));
    for (let run = 0; run < 3; run++) expect(await textOf(await threaded.sql(query))).toBe(expected);
  });

  it("fills one join table from several threads, with each key's rows in order", async () => {
    // Every key is on three build rows, and is too wide to index an array.
    const query = `SELECT /*+ BROADCAST(b) */ count(*), sum(b.id - a.id), slice(collect_list(b.id), 4, 3)
      FROM range(100000) AS a JOIN range(300000) AS b ON a.id * 9000000007 = b.id % 100000 * 9000000007`;
    expect(await textOf(await threaded.sql(query))).toBe("300000\t30000000000\t[1,100001,200001]");
  });

  it("clusters computed keys on several threads, and keeps the order of the groups", async () => {
    // Morsels of the usual size, since chunks of tiny ones are too short to share. Each key comes twice.
    const session = new Session({ execution: "compiled", threads: 3 });
    await session.sql(
      "CREATE TABLE t USING parquet AS SELECT id, concat('s', id % 3) AS s FROM range(600000)",
    );
    const frame = await session.sql(
      "SELECT nullif(id * 7919 % 300000, 0) * 1009, s, min(id), sum(id) FROM t GROUP BY 1, 2",
    );
    const groupOf = (id) => [
      id === 0 ? null : ((id * 7919) % 300_000) * 1009,
      `s${id % 3}`,
      id,
      2 * id + 300_000,
    ];
    const expected = Array.from({ length: 300_000 }, (_, id) => groupOf(id));
    const rows = await frame.collect({ rows: "arrays", values: "plain" });
    expect(JSON.stringify(rows) === JSON.stringify(expected)).toBe(true);
  });

  it("clusters computed strings under a generator, and computes no argument that a filter guards", async () => {
    const session = new Session({ execution: "compiled", threads: 3 });
    const frame = await session.sql(
      `SELECT concat('a key of some length: ', nullif(id * 7919 % 200000, 0)), count(*), sum(6 div turn) FILTER (WHERE turn > 0)
       FROM range(400000) LATERAL VIEW explode(array(0, 2)) AS turn GROUP BY 1`,
    );
    const keyOf = (id) => (id === 0 ? null : `a key of some length: ${(id * 7919) % 200_000}`);
    const expected = Array.from({ length: 200_000 }, (_, id) => [keyOf(id), 4, 6]);
    const rows = await frame.collect({ rows: "arrays", values: "plain" });
    expect(JSON.stringify(rows) === JSON.stringify(expected)).toBe(true);
    expect(frame.debug.codegenString()).toContain("// Cluster");
  });

  it("groups each DISTINCT argument by itself, unless the input may not be computed twice", async () => {
    const planOf = async (where) =>
      textOf(
        await threaded.sql(`EXPLAIN SELECT count(DISTINCT s), count(DISTINCT k) FROM facts WHERE ${where}`),
      );
    expect(await planOf("d > 5")).toMatch(/Union[^]*Reuse/);
    expect(await planOf("rand() > 0.1")).toContain("Expand");
  });

  it("counts the distinct values of a hundred columns, however few the rows", async () => {
    const moduli = Array.from({ length: 100 }, (_, index) => index + 1);
    const frame = await threaded.sql(
      `SELECT ${moduli.map((n) => `count(DISTINCT id % ${n})`)} FROM range(100)`,
    );
    expect(frame.explainString()).not.toContain("Expand");
    expect(await textOf(frame)).toBe(moduli.join("\t"));
  });

  it("reports the error of the earliest row", async () => {
    const frame = await threaded.sql(
      "SELECT sum(if(id = 29000, bit_get(k, 99), 1 div (id - 30100))) FROM facts",
    );
    await expect(frame.collect()).rejects.toMatchObject({
      errorClass: "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
    });
  });

  it("raises no error from beyond the rows that a LIMIT needs", async () => {
    const query = "SELECT count(*) FROM (SELECT id FROM facts WHERE 1 div (id - 50000) < 5 LIMIT 50000)";
    for (let run = 0; run < 5; run++) expect(await textOf(await threaded.sql(query))).toBe("50000");
  });

  it.each([0, 1, 20_000, 50_001])("streams exactly the %i rows that precede an error", async (failing) => {
    const frame = await threaded.sql(`SELECT id, 1 div (id - ${failing}) FROM facts`);
    const ids = [];
    const read = async () => {
      for await (const rows of frame.stream()) for (const { id } of rows) ids.push(Number(id));
    };
    await expect(read()).rejects.toMatchObject({ errorClass: "DIVIDE_BY_ZERO" });
    expect(ids).toEqual(Array.from({ length: failing }, (_, id) => id));
  });

  it("reports a worker's error with its place in the query", async () => {
    const frame = await threaded.sql("SELECT sum(1 div (id - 59990)) FROM facts");
    await expect(frame.collect()).rejects.toThrow(/DIVIDE_BY_ZERO[^]*line 1, column 12/);
  });
});
