/** Jobs give what they give in PySpark. `npm run test:spark -- ported -u` records the answers to new cases. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as F from "../../../src/functions.js";
import { EXECUTIONS } from "../../support/sql.js";
import { inEachExecution, linesOf, openSession } from "../support.js";
import { answered, CASE_FILES, pathOf } from "./cases.js";
import { Program } from "./programs.js";

const { col, lit } = F;

inEachExecution((spark) => {
  test.each(CASE_FILES)("%s", async (file) => {
    const program = new Program(spark);
    const given = await answered(file, (statement) => program.answer(statement));
    expect(given).toBe(readFileSync(pathOf(file), "utf8"));
  });

  test.each([
    ["rand", () => F.rand()],
    ["randn", () => F.randn()],
    ["uuid", () => F.uuid()],
    ["uniform", () => F.uniform(0, 1_000_000)],
    ["randstr", () => F.randstr(8)],
    ["shuffle", () => F.shuffle(F.sequence(1, 20))],
  ])("each use of one %s() gives the same values, and another gives others", async (_, make) => {
    const valuesOf = (column) => linesOf(spark.range(20).select(column));
    const column = make();
    expect(await valuesOf(column)).toEqual(await valuesOf(column));
    expect(await valuesOf(make())).not.toEqual(await valuesOf(column));
    expect(await spark.range(20).select(column.as("a"), column.as("b")).filter("a = b").count()).toBe(20);
  });

  test("one random Column splits rows into two sets", async () => {
    const [rows, draw] = [spark.range(200), F.rand()];
    const both = rows.filter(draw.lt(0.5)).union(rows.filter(draw.geq(0.5)));
    expect([await both.count(), await both.distinct().count()]).toEqual([200, 200]);
  });

  // Spark Connect differs from a classic session in these, so they are not among the recorded cases.
  test("names are those of a classic session", () => {
    const numbers = spark.range(1).toDF("v");
    const twice = (column) => column.cast("double").cast("int");
    const casts = numbers.select(
      twice(col("v")),
      twice(numbers.col("V")),
      twice(col("v").as("w")),
      twice(lit(1)),
    );
    expect(casts.columns).toEqual(["v", "V", "w", "CAST(CAST(1 AS DOUBLE) AS INT)"]);
    const names = ["mean", "average", "std", "size"].flatMap((name) => numbers.agg({ v: name }).columns);
    expect(names).toEqual(["avg(v)", "avg(v)", "stddev(v)", "count(v)"]);
  });

  test("a cached DataFrame keeps its qualifiers and its columns", async () => {
    const numbers = spark.range(1).alias("n");
    expect((await numbers.cache()).select("n.*", numbers.col("id")).columns).toEqual(["id", "id"]);
  });
});

describe.each(
  EXECUTIONS.flatMap((execution) => ["America/Los_Angeles", "Asia/Tokyo"].map((zone) => [execution, zone])),
)("plain values given back, %s in %s", (execution, zone) => {
  const spark = openSession({ execution, config: { "spark.sql.session.timeZone": zone } });

  test.each([
    "DATE '2024-03-10'",
    "TIMESTAMP_NTZ '2024-03-10 02:30:00'",
    "TIMESTAMP '2024-03-10 12:00:00'",
    "array(named_struct('day', DATE '2024-03-10'))",
  ])("%s equals its column", async (literal) => {
    const frame = await spark.sql(`SELECT ${literal} AS v`);
    const row = await frame.first({ values: "plain" });
    expect(await frame.filter(col("v").equalTo(row.v)).count()).toBe(1);
    expect(await frame.join(spark.createDataFrame([row]), "v").count()).toBe(1);
    expect(await linesOf(await spark.sql(`SELECT ${literal} = :v`, row))).toEqual(["true"]);
  });

  test("a DATE is local midnight among timestamps, and a Date of the program's is a TIMESTAMP", async () => {
    const { day } = await (await spark.sql("SELECT DATE '2024-03-10' AS day")).first({ values: "plain" });
    expect(day).toStrictEqual(new Date("2024-03-10"));
    expect((await linesOf(spark.createDataFrame([day, new Date()])))[0]).toBe("2024-03-10 00:00:00");
    day.setUTCHours(5);
    expect(spark.range(1).select(lit(day).as("v")).dtypes).toEqual([["v", "timestamp"]]);
  });
});
