import { expect, test } from "vitest";
import { column, providerOf, sessionAfter } from "./support.js";

const COUNTER = ["CREATE TABLE t AS SELECT 0 AS n", "CREATE VIEW v AS SELECT n FROM t"];

const together = (spark, statements) => Promise.all(statements.map((text) => spark.sql(text)));

test.each([
  "INSERT OVERWRITE t SELECT n + 1 FROM t",
  "INSERT OVERWRITE t SELECT n + 1 FROM v",
  "INSERT OVERWRITE t SELECT (SELECT max(n) FROM t) + 1",
  "CREATE OR REPLACE TABLE t AS SELECT n + 1 AS n FROM t",
  "INSERT INTO t SELECT max(n) + 1 FROM t",
])("each of many concurrent writes counts: %s", async (statement) => {
  const spark = await sessionAfter(COUNTER);
  await together(spark, Array(20).fill(statement));
  expect(await column(spark, "SELECT max(n) FROM t")).toEqual([20]);
});

test("a write that read a cached view of its table is overtaken too", async () => {
  const spark = await sessionAfter([...COUNTER, "CACHE TABLE v"]);
  await together(spark, Array(3).fill("INSERT OVERWRITE t SELECT n + 1 FROM v"));
  expect(await column(spark, "SELECT n FROM t")).toEqual([3]);
});

test("two overwrites that read each other's table do not swap them", async () => {
  const spark = await sessionAfter(["CREATE TABLE a AS SELECT 1 AS n", "CREATE TABLE b AS SELECT 2 AS n"]);
  await together(spark, ["INSERT OVERWRITE a SELECT * FROM b", "INSERT OVERWRITE b SELECT * FROM a"]);
  expect(await column(spark, "SELECT n FROM a UNION SELECT n FROM b")).toHaveLength(1);
});

test("overwrites of different partitions all stay", async () => {
  const spark = await sessionAfter(["CREATE TABLE t (n INT) PARTITIONED BY (p INT)"]);
  await together(
    spark,
    [1, 2, 3].map((p) => `INSERT OVERWRITE t PARTITION (p = ${p}) VALUES (${p})`),
  );
  expect(await column(spark, "SELECT n FROM t ORDER BY n")).toEqual([1, 2, 3]);
});

test("concurrent appends each run once", async () => {
  const reports = [];
  const spark = await sessionAfter(["CREATE TABLE t (n INT)"], { onQuery: (report) => reports.push(report) });
  await together(spark, Array(20).fill("INSERT INTO t VALUES (1)"));
  expect(reports).toHaveLength(20);
  expect(await column(spark, "SELECT sum(n) FROM t")).toEqual([20]);
});

test("of concurrent CREATE TABLE IF NOT EXISTS, none fails", async () => {
  const spark = await sessionAfter([]);
  await together(spark, Array(3).fill("CREATE TABLE IF NOT EXISTS t AS SELECT 1 AS n"));
  expect(await column(spark, "SELECT n FROM t")).toEqual([1]);
});

test("an insert into a table that is dropped meanwhile is not acknowledged", async () => {
  const spark = await sessionAfter(COUNTER);
  const inserting = spark.sql("INSERT INTO t VALUES (1)");
  await together(spark, ["DROP TABLE t"]);
  await expect(inserting).rejects.toMatchObject({ errorClass: "TABLE_OR_VIEW_NOT_FOUND" });
});

test("a write that fails or is cancelled changes nothing", async () => {
  const spark = await sessionAfter(["CREATE TABLE t (n INT NOT NULL)", "INSERT INTO t VALUES (7)"]);
  const controller = new AbortController();
  spark.udf.register("cancelling", (n) => (controller.abort("stop"), n), "int");
  await expect(spark.sql("INSERT OVERWRITE t SELECT 1 / (id - 5) FROM range(9)")).rejects.toThrow(
    /DIVIDE_BY_ZERO/,
  );
  await expect(spark.sql("INSERT OVERWRITE t VALUES (1), (NULL)")).rejects.toThrow(/NOT_NULL/);
  const cancelled = spark.sql("INSERT OVERWRITE t SELECT cancelling(n + 1) FROM t", {}, controller);
  await expect(cancelled).rejects.toBe("stop");
  expect(await column(spark, "SELECT n FROM t")).toEqual([7]);
});

test("a table that keeps refusing a commit gives an error of its own, and each attempt is discarded", async () => {
  const spark = await sessionAfter(COUNTER);
  const counts = { staged: 0, discarded: 0 };
  providerOf(spark.table("t")).stage = async () => {
    counts.staged++;
    return { commit: () => false, discard: async () => void counts.discarded++ };
  };
  await expect(spark.sql("TRUNCATE TABLE t")).rejects.toMatchObject({
    errorClass: "CONCURRENT_WRITE",
    sqlState: "40001",
  });
  expect(counts).toEqual({ staged: 10, discarded: 10 });
});
