import { describe, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { checkQuery, fails, textOf } from "../support/sql.js";

const TABLE = "CREATE TABLE t (a INT, b STRING DEFAULT 'none') USING parquet";
const ROWS = "INSERT INTO t VALUES (1, 'x'), (2, 'y')";
const PARTITIONED = [
  "CREATE TABLE p (k STRING, v INT) PARTITIONED BY (k)",
  "INSERT INTO p PARTITION (k = 'a') VALUES (1)",
  "INSERT INTO p VALUES (2, 'b')",
];

/** The statements, of which the last is checked; and what it gives. */
function checkAll(cases) {
  test.each(cases)("%s", (_, statements, expected) =>
    checkQuery(statements.at(-1), expected, { setup: statements.slice(0, -1) }),
  );
}

describe("tables", () => {
  checkAll([
    ["rows accumulate", [TABLE, ROWS, "INSERT INTO t SELECT a + 2, b FROM t", "SELECT sum(a) FROM t"], "10"],
    [
      "OVERWRITE may read its target",
      [TABLE, ROWS, "INSERT OVERWRITE t SELECT max(a), 'z' FROM t", "TABLE t"],
      "2\tz",
    ],
    ["a column list", [TABLE, "INSERT INTO t (B, a) VALUES ('x', 1)", "TABLE t"], "1\tx"],
    ["an omitted column", [TABLE, "INSERT INTO t (a) VALUES (1)", "TABLE t"], "1\tnone"],
    ["DEFAULT", [TABLE, "INSERT INTO t VALUES (DEFAULT, DEFAULT)", "TABLE t"], "NULL\tnone"],
    ["BY NAME", [TABLE, "INSERT INTO t BY NAME SELECT 'x' b, 1 a", "TABLE t"], "1\tx"],
    ["WITH before INSERT", [TABLE, "WITH w AS (SELECT 1.9, 2) INSERT INTO t TABLE w", "TABLE t"], "1\t2"],
    [
      "AS a query",
      ["CREATE TABLE c AS SELECT array(1) xs", "INSERT INTO c SELECT array(NULL)", "TABLE c"],
      "[1]\n[null]",
    ],
    ["LIKE", [TABLE, ROWS, "CREATE TABLE c LIKE t", "INSERT INTO c (a) VALUES 5", "TABLE c"], "5\tnone"],
    [
      "CHAR pads",
      ["CREATE TABLE c (s CHAR(3))", "INSERT INTO c VALUES 'a'", "SELECT s || '|' FROM c"],
      "a  |",
    ],
    [
      "CHAR compares without its padding",
      [
        "CREATE TABLE c (s CHAR(3), l CHAR(5))",
        "INSERT INTO c VALUES ('a', 'a')",
        "SELECT k = 'a', k = 'a    ', k = l, k IN ('b', 'a', NULL), k > 'a', k || '' = 'a' FROM (SELECT s k, l FROM c)",
      ],
      "true\ttrue\ttrue\ttrue\tfalse\tfalse",
    ],
    [
      "VARCHAR limits",
      ["CREATE TABLE c (s VARCHAR(2))", "INSERT INTO c VALUES 'abc'"],
      fails("EXCEED_LIMIT_LENGTH"),
    ],
    [
      "NOT NULL",
      ["CREATE TABLE c (n INT NOT NULL)", "INSERT INTO c VALUES 1, NULL"],
      fails("NOT_NULL_ASSERT_VIOLATION"),
    ],
    [
      "a partition is overwritten alone",
      [...PARTITIONED, "INSERT OVERWRITE p PARTITION (k = 'a') VALUES (3)", "TABLE p ORDER BY v"],
      "2\tb\n3\ta",
    ],
    ["TRUNCATE", [TABLE, ROWS, "TRUNCATE TABLE t", "SELECT count(*) FROM t"], "0"],
    ["DROP", [TABLE, "DROP TABLE t", "DROP TABLE IF EXISTS t", "TABLE t"], fails("TABLE_OR_VIEW_NOT_FOUND")],
    ["twice", [TABLE, "CREATE TABLE IF NOT EXISTS t (z INT)", TABLE], fails("TABLE_OR_VIEW_ALREADY_EXISTS")],
    ["too few values", [TABLE, "INSERT INTO t VALUES (1)"], fails("INSERT_COLUMN_ARITY_MISMATCH")],
    [
      "a string for a number",
      [TABLE, "INSERT INTO t VALUES ('1', 'x')"],
      fails("INCOMPATIBLE_DATA_FOR_TABLE"),
    ],
    ["a default of another type", ["CREATE TABLE c (d DATE DEFAULT true)"], fails("INVALID_DEFAULT_VALUE")],
    ["a repeated column", ["CREATE TABLE c (a INT, A INT)"], fails("COLUMN_ALREADY_EXISTS")],
  ]);

  test("a failed INSERT changes nothing", async () => {
    const session = new Session();
    for (const statement of [TABLE, ROWS]) await session.sql(statement);
    for (const mode of ["INTO", "OVERWRITE"]) {
      const overflowing = session.sql(`INSERT ${mode} t SELECT id * 20000, 'z' FROM range(150000)`);
      await expect(overflowing).rejects.toMatchObject({ errorClass: "CAST_OVERFLOW_IN_TABLE_INSERT" });
    }
    expect(await textOf(await session.sql("TABLE t"))).toBe("1\tx\n2\ty");
    await session.close();
  });
});

describe("views", () => {
  const inner = "CREATE TEMP VIEW v (n) AS SELECT 1";
  const outer = "CREATE TEMP VIEW w AS SELECT * FROM v";
  checkAll([
    ["see later rows", [TABLE, "CREATE VIEW v AS SELECT sum(a) s FROM t", ROWS, "TABLE v"], "3"],
    [
      "follow a replaced view, and keep their columns",
      [inner, outer, "CREATE OR REPLACE TEMP VIEW v AS SELECT 0 m, 5 n", "TABLE w"],
      "5",
    ],
    [
      "miss a column",
      [inner, outer, "CREATE OR REPLACE TEMP VIEW v AS SELECT 0 m", "TABLE w"],
      fails("INCOMPATIBLE_VIEW_SCHEMA_CHANGE"),
    ],
    [
      "keep their settings",
      ["SET spark.sql.ansi.enabled=false", "CREATE VIEW v AS SELECT 1 / 0 q", "RESET", "TABLE v"],
      "NULL",
    ],
    ["join themselves", [inner, "SELECT x.n + y.n FROM v x, v y"], "2"],
    [
      "hide a table",
      [TABLE, ROWS, "CREATE TEMP VIEW t AS SELECT 9 a", "SELECT max(x.a), max(y.a) FROM t x, default.t y"],
      "9\t2",
    ],
    ["global", ["CREATE GLOBAL TEMP VIEW g AS SELECT 1 n", "SELECT global_temp.g.n FROM global_temp.g"], "1"],
    ["no cycle", [inner, outer, "CREATE OR REPLACE TEMP VIEW v AS TABLE w"], fails("RECURSIVE_VIEW")],
    [
      "no temporary view under a permanent one",
      [inner, "CREATE VIEW p AS TABLE v"],
      fails("INVALID_TEMP_OBJ_REFERENCE"),
    ],
    ["too few names", ["CREATE VIEW v (a) AS SELECT 1, 2"], fails("CREATE_VIEW_COLUMN_ARITY_MISMATCH")],
    ["no INSERT", [inner, "INSERT INTO v VALUES 1"], fails("EXPECT_TABLE_NOT_VIEW")],
    ["DROP VIEW of a table", [TABLE, "DROP VIEW t"], fails("WRONG_COMMAND_FOR_OBJECT_TYPE")],
    ["a cache is never stale", [TABLE, "CACHE TABLE c AS SELECT count(*) FROM t", ROWS, "TABLE c"], "2"],
  ]);
});

describe("databases and inspection", () => {
  const inShop = ["CREATE DATABASE shop", "USE shop", TABLE, ROWS];
  checkAll([
    ["qualified names", [...inShop, "USE default", "SELECT max(spark_catalog.shop.t.a) FROM shop.t"], "2"],
    [
      "a view keeps its database",
      [...inShop, "CREATE VIEW v AS SELECT max(a) m FROM t", "USE default", "TABLE shop.v"],
      "2",
    ],
    ["no such database", ["USE nowhere"], fails("SCHEMA_NOT_FOUND")],
    ["a database in use", [...inShop, "DROP DATABASE shop"], fails("SCHEMA_NOT_EMPTY")],
    ["CASCADE", [...inShop, "DROP DATABASE shop CASCADE", "SHOW DATABASES"], "default"],
    ["SHOW TABLES", [TABLE, "CREATE TEMP VIEW v AS TABLE t", "SHOW TABLES"], "default\tt\tfalse\n\tv\ttrue"],
    ["SHOW VIEWS", [TABLE, "CREATE VIEW v AS TABLE t", "SHOW VIEWS"], "default\tv\tfalse"],
    ["SHOW COLUMNS", [TABLE, "SHOW COLUMNS IN t"], "a\nb"],
    ["SHOW FUNCTIONS", ["SHOW FUNCTIONS LIKE 's*ft*ned|ABS'"], "abs\nshiftrightunsigned"],
    ["DESCRIBE", ["CREATE TABLE c (s CHAR(2) COMMENT 'code')", "DESC c"], "s\tchar(2)\tcode"],
    ["DESCRIBE QUERY", ["DESCRIBE SELECT 1L n"], "n\tbigint\tNULL"],
    ["SET", ["SET my.key = it's = 1", "SET my.key"], "my.key\tit's = 1"],
    ["a default", ["SET spark.sql.ansi.enabled"], "spark.sql.ansi.enabled\ttrue"],
    ["a wrong value", ["SET spark.sql.ansi.enabled=off"], fails("INVALID_CONF_VALUE.TYPE_MISMATCH")],
    ["a wrong zone", ["SET TIME ZONE 'Atlantis'"], fails("INVALID_CONF_VALUE.TIME_ZONE")],
    ["RESET", ["SET my.key=1;", "RESET my.key", "SET my.key"], "my.key\t<undefined>"],
    [
      "SET TIME ZONE",
      ["SET TIME ZONE INTERVAL '-2:30' HOUR TO MINUTE", "SELECT 0::timestamp"],
      "1969-12-31 21:30:00",
    ],
  ]);

  test.each([
    ["EXPLAIN SELECT id FROM range(3)", "== Physical Plan =="],
    ["EXPLAIN EXTENDED SELECT id FROM range(3)", "'Project [id]"],
    ["EXPLAIN CODEGEN SELECT ~id FROM range(3)", "WholeStageCodegen subtrees."],
    ["DESCRIBE FUNCTION EXTENDED bit_count", "> SELECT bit_count("],
  ])("%s", async (sql, expected) => {
    expect(await textOf(await new Session().sql(sql))).toContain(expected);
  });
});

test("a parameter may name a table or a column, and nothing more", async () => {
  const session = new Session();
  await session.sql("CREATE TEMP VIEW IDENTIFIER(:view) AS SELECT 1 AS n1", { view: "v" });
  expect(await textOf(await session.sql("SELECT IDENTIFIER('n' || ?) FROM IDENTIFIER(?)", [1, "V"]))).toBe(
    "1",
  );
  await expect(session.sql("TABLE IDENTIFIER(?)", ["v UNION SELECT 2"])).rejects.toMatchObject({
    errorClass: "PARSE_SYNTAX_ERROR",
  });
});

test("a read-only session refuses every change", async () => {
  const session = new Session({ readOnly: true });
  for (const sql of [
    TABLE,
    "SET a=1",
    "RESET",
    "USE default",
    "DROP VIEW IF EXISTS v",
    "CACHE TABLE c AS SELECT 1",
    "WITH w AS (SELECT 1) INSERT INTO t TABLE w",
  ]) {
    await expect(session.sql(sql), sql).rejects.toMatchObject({ errorClass: "READ_ONLY_SESSION" });
  }
  expect(await textOf(await session.sql("SHOW DATABASES"))).toBe("default");
});
