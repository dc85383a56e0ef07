import { describe, it } from "vitest";
import { checkQuery, fails } from "../support/sql.js";

const setup = [
  "CREATE TEMP VIEW l AS SELECT * FROM VALUES (1, 'a'), (2, 'b'), (2, 'c'), (NULL, 'd'), (4, 'e') AS t(k, x)",
  "CREATE TEMP VIEW r AS SELECT * FROM VALUES (2, 'b'), (2, 'z'), (NULL, 'y'), (3, 'w') AS t(k, y)",
];

/** Keys that reach each kind of directory and coding. */
const KEYS = [
  "$",
  "$ * 40000",
  "$ * 500000000",
  "$ * 2305843009213693951",
  "$ / 3",
  "string($)",
  "array($)[0] * 1e30BD",
];

describe.each(["l", "r"])("a join that builds %s", (side) => {
  it.each([
    ["INNER", "x, y", "b\tz\nc\tb\nc\tz"],
    ["LEFT", "x, y", "a\tNULL\nb\tz\nc\tb\nc\tz\nd\tNULL\ne\tNULL"],
    ["RIGHT", "x, y", "NULL\tw\nNULL\ty\nb\tz\nc\tb\nc\tz"],
    ["FULL", "x, y", "NULL\tw\nNULL\ty\na\tNULL\nb\tz\nc\tb\nc\tz\nd\tNULL\ne\tNULL"],
    ["SEMI", "x", "b\nc"],
    ["ANTI", "x", "a\nd\ne"],
  ])("%s", async (type, columns, expected) => {
    for (const key of KEYS) {
      const condition = `${key.replace("$", "l.k")} = ${key.replace("$", "r.k")} AND x <> y`;
      const query = `SELECT /*+ BROADCAST(${side}) */ ${columns} FROM l ${type} JOIN r ON ${condition} ORDER BY ALL`;
      await checkQuery(query, expected, { setup });
    }
  });

  it.each(KEYS)("matches NULLs with <=> on %s", (key) => {
    const condition = `${key.replace("$", "l.k")} <=> ${key.replace("$", "r.k")}`;
    return checkQuery(
      `SELECT /*+ BROADCAST(${side}) */ count(*), max(x) FROM l JOIN r ON ${condition}`,
      "5\td",
      { setup },
    );
  });
});

describe("joins", () => {
  it("refuses a second row from a scalar subquery", () =>
    checkQuery("SELECT (SELECT y FROM r WHERE r.k = l.k) FROM l", fails("SCALAR_SUBQUERY_TOO_MANY_ROWS"), {
      setup,
    }));

  it("loses no row to the keys that it pushes down to a scan", () =>
    checkQuery(
      `SELECT count(*), sum(n) FROM (SELECT k, count(*) AS n FROM facts GROUP BY k) AS g
       JOIN (SELECT id * 100 AS k FROM range(7)) AS few USING (k)`,
      "5\t200",
      { setup: ["CREATE TABLE facts USING parquet AS SELECT id % 500 AS k FROM range(20000)"] },
    ));

  it.each([
    // The small table is not filtered by the keys, so its rows must still find their partners in the large one.
    "SELECT s.k, 1 div coalesce(n, 0) AS q FROM small s LEFT JOIN (SELECT k, count(*) AS n FROM facts GROUP BY k) USING (k)",
    "SELECT k, 1 div sum(n) AS q FROM (SELECT k, 0 AS n FROM small UNION ALL SELECT k, 1 FROM facts) GROUP BY k",
  ])("raises no error from a row that pushed-down keys changed: %s", (inner) =>
    checkQuery(
      `SELECT /*+ BROADCAST(few) */ count(q) FROM (${inner}) JOIN (SELECT id * 100 AS k FROM range(3)) AS few USING (k)`,
      "3",
      {
        setup: [
          "CREATE TABLE facts USING parquet AS SELECT id % 500 AS k FROM range(20000)",
          "CREATE TABLE small USING parquet AS SELECT id AS k FROM range(500)",
        ],
      },
    ),
  );

  it("stops a product that is too large to finish", () =>
    checkQuery(
      "SELECT count(*) FROM (SELECT a.id + b.id + c.id FROM range(3000) a, range(3000) b, range(3000) c LIMIT 5)",
      "5",
    ));
});
