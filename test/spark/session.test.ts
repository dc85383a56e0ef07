import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { col, expr, lit, udf } from "../../src/functions.js";
import { Session } from "../../src/index.js";
import { expectFailure, expectRows, openSession } from "../api/support.js";

const address = process.env.SPARK_REMOTE;
const spark = await Session.connect(address);
const embedded = openSession();
const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
afterAll(async () => {
  await spark.close();
  rmSync(folder, { recursive: true });
});

const EVERY_TYPE = `SELECT true b, 1Y y, 2S s, 3 i, 9007199254740993L l, 1.5F f, double('NaN') d, -12345678901234567890.12 n, 'é😀' t,
  X'00FF' x, DATE'0001-01-01' day, TIMESTAMP'9999-12-31 23:59:59.999999' at, TIMESTAMP_NTZ'1969-12-31 23:59:59.5' wall,
  INTERVAL '-1-2' YEAR TO MONTH ym, INTERVAL '1 02:03:04.5' DAY TO SECOND dt, make_interval(1, 2, 3, 4, 5) c,
  array(1, NULL) a, map('k', array(1.5)) m, named_struct('p', 1, 'q r', 'z') r, int(NULL) absent`;

test("every type comes back, and goes out as rows, as a constant and as a parameter", async () => {
  const expected = await embedded.sql(EVERY_TYPE);
  const frame = await spark.sql(EVERY_TYPE);
  expect(frame.schema.treeString()).toBe(expected.schema.treeString());
  for (const values of ["exact", "json", "text"]) {
    expect(await frame.collect({ values })).toEqual(await expected.collect({ values }));
  }
  expect(await frame.showString()).toBe(await expected.showString());

  const rows = await expected.collect();
  expect(await spark.createDataFrame(rows, expected.schema).collect()).toEqual(rows);
  const names = Object.keys(rows[0]);
  expect(
    await spark
      .range(1)
      .select(names.map((name) => lit(rows[0][name]).as(name)))
      .collect(),
  ).toEqual(rows);

  const select = `SELECT ${Object.keys(rows[0]).map((name) => `:${name} AS ${name}`)}`;
  expect(await (await spark.sql(select, rows[0])).collect()).toEqual(rows);
});

test("names and values are data", async () => {
  const awkward = "a`.'; DROP VIEW v --\\";
  const quoted = `\`${awkward.replaceAll("`", "``")}\``;
  const frame = spark.createDataFrame([[awkward]], [awkward]).filter(col(quoted).equalTo(awkward));
  frame.createOrReplaceTempView(quoted);
  expect(await spark.table(quoted).collect()).toEqual([{ [awkward]: awkward }]);
  expect(await (await spark.sql("SELECT ? AS v", [awkward])).collect()).toEqual([{ v: awkward }]);
  expect(spark.catalog.dropTempView(quoted)).toBe(true);
});

test("parameters survive being pasted into the text, and no name is expanded, even after RESET", async () => {
  const session = await Session.connect(address);
  await session.sql("RESET");
  await session.sql("SET TIME ZONE 'America/New_York'");
  const values = { n: -1, row: { "a'`\\b": 1 }, repeatedHour: new Date("2024-11-03T06:30:00Z") };
  const frame = await session.sql("SELECT 1-:n AS n, :row AS row, unix_millis(:repeatedHour) AS at", values);
  expect(await frame.first()).toEqual({ n: 2, row: values.row, at: BigInt(+values.repeatedHour) });
  const nested = [{ at: values.repeatedHour }, null];
  expect(
    await (await session.sql("SELECT?d, unix_millis(?[0].at) at, '-?' text", [1, nested])).first(),
  ).toEqual({ d: 1, at: BigInt(+values.repeatedHour), text: "-?" });
  session.range(1).createTempView("`${spark.sql.ansi.enabled}`");
  expect(session.catalog.tableExists("`true`")).toBe(false);
  await session.close();
});

test("rows without columns are counted", async () => {
  expect(await spark.createDataFrame([{}, {}]).count()).toBe(2);
});

test("views and tables are the cluster's", async () => {
  spark.range(3).createTempView("numbers");
  await expectFailure(() => spark.range(1).createTempView("numbers"), "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS");
  await spark.sql("CREATE TABLE doubled USING parquet AS SELECT id * 2 AS n FROM numbers");
  await expectRows(spark.table("doubled").select("doubled.n"), ["0", "2", "4"]);
  const stale = spark.table("numbers");
  await spark.sql("CREATE OR REPLACE TEMP VIEW numbers AS SELECT 'text' AS id");
  await expectFailure(() => stale.collect(), "REMOTE_SCHEMA_CHANGED");
  await spark.sql("DROP TABLE doubled");
  expect(["numbers", "doubled"].map((name) => spark.catalog.tableExists(name))).toEqual([true, false]);
  await expectFailure(() => spark.table("doubled"), "TABLE_OR_VIEW_NOT_FOUND");
});

test("settings travel both ways", async () => {
  const session = await Session.connect(address, { config: { "spark.sql.session.timeZone": "Asia/Tokyo" } });
  session.conf.set("spark.sql.ansi.enabled", false);
  await expectRows(await session.sql("SELECT 1 / 0, timestamp_seconds(0)"), ["NULL 1970-01-01 09:00:00"]);
  await session.sql("SET TIME ZONE '+01:00'");
  expect(session.conf.get("spark.sql.session.timeZone")).toBe("+01:00");
  session.conf.set("spark.sql.shuffle.partitions", "many");
  await expectFailure(() => session.range(1).count(), "INVALID_CONF_VALUE");
  expect(await session.range(1).count()).toBe(1);
  await session.close();
  await expectFailure(() => session.range(1).count(), "INVALID_HANDLE.SESSION_CLOSED");
});

test.each([
  ["parquet", { partitionBy: "odd" }, {}],
  ["csv", {}, { header: true }],
  ["csv", { header: false }, { header: false, schema: "id INT, odd INT" }],
  ["json", {}, { schema: "id BIGINT, odd INT" }],
])("%s is written and read", async (format, writing, reading) => {
  const path = join(mkdtempSync(join(folder, format)), "rows");
  const { write } = spark.range(3).withColumn("odd", col("id").mod(2));
  await write[format](path, writing);
  await expectFailure(() => write[format](path), "PATH_ALREADY_EXISTS");
  await write[format](path, { ...writing, mode: "overwrite" });
  await expectRows(await spark.read[format](path, reading), ["0 0", "1 1", "2 0"]);
});

test("cache() keeps the rows on the cluster", async () => {
  const cached = await spark.range(3).selectExpr("uuid() AS u").cache();
  expect(await cached.union(cached).distinct().count()).toBe(3);
});

test("SQL that has no message of its own is sent as it was written", async () => {
  const totals = spark
    .range(4)
    .agg(
      expr("1 + sum(id) FILTER (WHERE id > (SELECT 1))"),
      expr("percentile_disc(0) WITHIN GROUP (ORDER BY id DESC)"),
    );
  await expectRows(totals, ["6 3.0"]);
});

test("a long chain of transformations runs", async () => {
  let frame = spark.range(1);
  for (let step = 0; step < 120; step++) frame = frame.withColumn("id", col("id").plus(1));
  await expectRows(frame, ["120"]);
});

test("explain shows Spark's plan", () => {
  expect(spark.range(9).groupBy("id").count().explainString()).toContain("AdaptiveSparkPlan");
});

test("errors keep Spark's class and state", async () => {
  const failing = await spark.sql("SELECT 1 / id FROM range(2)");
  await expect(failing.collect()).rejects.toMatchObject({
    name: "QueryError",
    errorClass: "DIVIDE_BY_ZERO",
    sqlState: "22012",
  });
  await expectFailure(() => spark.sql("SELEC 1"), "PARSE_SYNTAX_ERROR");
});

test("what cannot run there is refused by name", async () => {
  const twice = (value) => value * 2;
  await expectFailure(() => spark.udf.register("twice", twice, "int"), "UNSUPPORTED_FEATURE", "twice");
  await expectFailure(
    () =>
      spark
        .range(1)
        .select(udf(twice, "int")(lit(1)))
        .collect(),
    "UNSUPPORTED_FEATURE",
    "UDF(1)",
  );
  await expectFailure(() => spark.read.csv(new Uint8Array(1)), "UNSUPPORTED_FEATURE", "bytes");
  await expectFailure(() => spark.read.csv(folder, { schema: "id INT" }), "UNSUPPORTED_FEATURE", "header");
  await expectFailure(() => spark.sql("SELECT parse_json('1')"), "UNSUPPORTED_FEATURE", "VARIANT");
});

test("a signal interrupts the job, which frees the server's only core", async () => {
  const endless = spark.range(2 ** 50).selectExpr("max(hash(id))");
  await expect(endless.collect({ signal: AbortSignal.timeout(3000) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect(await spark.range(5).count({ signal: AbortSignal.timeout(60_000) })).toBe(5);
});

test("close() ends a running job", async () => {
  const session = await Session.connect(address);
  const outcome = session
    .range(2 ** 50)
    .selectExpr("max(hash(id))")
    .collect()
    .catch((error) => error);
  await new Promise((resolve) => setTimeout(resolve, 3000));
  await session.close();
  expect((await outcome).errorClass).toBe("INVALID_HANDLE.SESSION_CLOSED");
  expect(await spark.range(5).count({ signal: AbortSignal.timeout(60_000) })).toBe(5);
});

test("the command line takes --remote", async () => {
  const args = [
    "dist/cli.js",
    "--remote",
    address,
    "--format",
    "csv",
    "-e",
    "SELECT left(version(), 3) AS v",
  ];
  expect((await promisify(execFile)(process.execPath, args)).stdout).toMatch(/^v\s+4\.1\s+$/);
});
