// Workers load the built package, so this file tests that, and not the source.
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Session } from "../../dist/index.js";
import { textOf } from "../support/sql.js";

// The first rows are ASCII, so that blocks of both kinds are decoded. U+FF21 sorts before an emoji only in UTF-8.
const TEXTS = `SELECT id,
    if(id % 13 = 0, NULL, concat(
      if(id < 12000, '', elt(CAST(id % 5 + 1 AS INT), '', 'é', '\uff21', '😀', ' ß')),
      left(md5(CAST(id % 19000 AS STRING)), CAST(id % 19000 % 29 AS INT)))) AS s,
    left(md5(CAST(id % 17000 AS STRING)), CAST(id % 7 AS INT)) AS t,
    if(id % 17 = 0, NULL, concat('ç', id % 11)) AS a, if(id % 19 = 0, NULL, concat('b', id % 7)) AS b,
    CAST(id % 3 + 1 AS INT) AS n
  FROM range(22000)`;

const QUERIES = [
  "SELECT upper(s), lower(s), trim(s), replace(s, 'a', 'é'), length(concat(s, t)) FROM texts",
  "SELECT substr(s, 2, 3), substr(s, -3), substr(s, 0, n), substr(s, 4), left(s, 20), substr(s, 2, -1) FROM texts",
  "SELECT substr(t, n - 4, n), substr(upper(t), n), length(replace(t, 'a', 'xx') || t), length(t) FROM texts",
  "SELECT length(t || '😀'), length(if(n = 1, upper(t), s)), substr(replace(t, 'a', '😀'), 2, 2), length(lpad(t, 9, s)) FROM texts",
  "SELECT reverse(s) FROM texts WHERE id % 9 = 0",
  "SELECT s < t, s = t, t <= s, s > 'c', '\uff21c' < s, s >= upper(t), a < b, s <=> a FROM texts",
  "SELECT s LIKE '%ab%', s LIKE '%a%0f%', s LIKE '%é%', s LIKE '%1_2%', contains(s, 'abc'), s RLIKE 'a.f' FROM texts",
  "SELECT min(s), max(s), min(a), max(t), max(s) FILTER (WHERE id < 0) FROM texts",
  "SELECT a, id % 13, min(s), max(s), max(b) FROM texts GROUP BY 1, 2",
  "SELECT s, count(*) FROM texts GROUP BY s",
  "SELECT s, t, n, count(*) FROM texts GROUP BY s, t, n",
  "SELECT a || b, concat_ws('-', a, b, n), left(a, n), coalesce(a, b), instr(a, b) FROM texts",
  "SELECT x.id, y.id FROM texts x JOIN texts y ON x.s = y.s WHERE length(y.s) > 3 ORDER BY 1, 2",
  "SELECT id FROM texts WHERE t IN (SELECT s FROM texts) ORDER BY 1",
  "SELECT id FROM texts WHERE lower(s) IN (SELECT t FROM texts) ORDER BY 1",
  "SELECT s, n FROM texts WHERE id > 9000 EXCEPT SELECT s, n FROM texts WHERE id < 3000 ORDER BY 1, 2",
];

async function sessionWith(options) {
  const session = new Session(options);
  (await (await session.sql(TEXTS)).cache()).createOrReplaceTempView("texts");
  return session;
}

describe("strings in large pools", () => {
  let oracle;
  let single;
  let threaded;

  beforeAll(async () => {
    oracle = await sessionWith({ execution: "interpreted" });
    single = await sessionWith({ execution: "compiled", threads: 1 });
    const config = { "spark.tungstite.morselRows": "500" };
    threaded = await sessionWith({ execution: "compiled", threads: 2, config });
    const plan = async () =>
      textOf(await threaded.sql("EXPLAIN ANALYZE SELECT sum(id % 7) FROM range(2000000)"));
    await vi.waitFor(async () => expect(await plan()).toContain("threads: 2"), { timeout: 50_000 });
  }, 60_000);

  it.each(QUERIES)("gives the interpreter's rows for %s", async (query) => {
    const expected = await textOf(await oracle.sql(query));
    expect(await textOf(await single.sql(query))).toBe(expected);
    expect(await textOf(await threaded.sql(query))).toBe(expected);
  });

  it("groups and joins a column with too many strings for a dictionary", async () => {
    const rows = "SELECT id, if(id % 1000 = 7, NULL, concat('é', id % 300000)) AS s FROM range(400000)";
    (await (await threaded.sql(rows)).cache()).createOrReplaceTempView("many");
    const answer = async (query) => textOf(await threaded.sql(query));
    expect(await answer("SELECT count(s), count_if(s = concat('é', id % 300000)) FROM many")).toBe(
      "399600\t399600",
    );
    expect(
      await answer("SELECT n, count(*) FROM (SELECT count(*) n FROM many GROUP BY s) GROUP BY n ORDER BY n"),
    ).toBe("1\t199800\n2\t99900\n400\t1");
    expect(await answer("SELECT count(*) FROM many x JOIN many y ON x.s = y.s")).toBe("599400");
  });
});

describe("an expression over a large dictionary", () => {
  const table =
    "SELECT id, if(id % 50 = 0, NULL, concat(if(id % 400 = 7, 'x', ''), id % 400)) AS s FROM range(1200)";

  it.each([
    "SELECT upper(s), coalesce(s, 'none'), s LIKE '%7', try_cast(s AS BIGINT), nullif(left(s, 1), '3') FROM t",
    "SELECT CAST(s AS INT) FROM t WHERE id % 400 <> 7",
    "SELECT CASE WHEN s LIKE '1%' THEN 'one' ELSE 'other' END, count(*) FROM t GROUP BY 1 ORDER BY 1",
  ])("is computed for the entries that rows bring: %s", async (query) => {
    const frames = [];
    for (const execution of ["compiled", "interpreted"]) {
      const session = new Session({ execution, threads: 1 });
      (await (await session.sql(table)).cache()).createOrReplaceTempView("t");
      frames.push(await session.sql(query));
    }
    expect(await textOf(frames[0])).toBe(await textOf(frames[1]));
    expect(frames[0].debug.codegenString()).toContain("memo");
  });
});
