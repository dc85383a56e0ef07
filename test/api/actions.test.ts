import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { broadcast, col, expr, udf } from "../../src/functions.js";
import { expectFailure, expectRows, openSession } from "./support.js";

const spark = openSession({ execution: "compiled" });

test("small actions", async () => {
  const ids = spark.range(10, 0, -4);
  expect([await ids.count(), await ids.head(), await ids.head(2)]).toEqual([
    3,
    { id: 10n },
    [{ id: 10n }, { id: 6n }],
  ]);
  expect([await ids.isEmpty(), await ids.limit(0).isEmpty(), await ids.limit(0).first()]).toEqual([
    false,
    true,
    undefined,
  ]);
});

test("cache runs the query once", async () => {
  let calls = 0;
  const counted = spark.range(3).select(udf(() => ++calls, "int")().as("n"));
  const cached = await counted.cache();
  await cached.collect();
  await expectRows(cached.select(counted.col("n")), ["1", "2", "3"]);
  expect(calls).toBe(3);
});

test("a stream works only as far as it is read", async () => {
  let calls = 0;
  const endless = spark.range(1e12).select(udf(() => ++calls, "int")());
  for await (const rows of endless.stream()) {
    expect(rows.length).toBeGreaterThan(0);
    break;
  }
  const callsAtExit = calls;
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(calls).toBe(callsAtExit);
  expect(calls).toBeLessThan(2_000_000);
});

test("a timer can cancel the building of rows", async () => {
  const controller = new AbortController();
  const reason = new Error("enough");
  setTimeout(() => controller.abort(reason), 10);
  await expect(spark.range(1e12).collect({ signal: controller.signal })).rejects.toBe(reason);
  await expect(spark.range(1).count({ signal: controller.signal })).rejects.toBe(reason);
});

const cells = spark.createDataFrame(
  [
    [1, "a line\nand a much longer one", [1, null]],
    [null, "表", []],
  ],
  ["n", "text", "list"],
);

test.each([
  [
    [],
    [
      "+----+--------------------+---------+",
      "|   n|                text|     list|",
      "+----+--------------------+---------+",
      "|   1|a line\\nand a muc...|[1, NULL]|",
      "|NULL|                  表|       []|",
      "+----+--------------------+---------+",
      "",
    ],
  ],
  [
    [1, false],
    [
      "+---+-----------------------------+---------+",
      "|n  |text                         |list     |",
      "+---+-----------------------------+---------+",
      "|1  |a line\\nand a much longer one|[1, NULL]|",
      "+---+-----------------------------+---------+",
      "only showing top 1 row",
    ],
  ],
  [
    [1, 3, true],
    ["-RECORD 0---", " n    | 1   ", " text | a l ", " list | [1, ", "only showing top 1 row"],
  ],
])("show(%j)", async (args, lines) => expect(await cells.showString(...args)).toBe(lines.join("\n")));

test("the schema prints as a tree", () => {
  const { schema } = spark.range(1).selectExpr("id", "bin(id) AS digits");
  expect(schema.treeString()).toBe(
    "root\n |-- id: long (nullable = false)\n |-- digits: string (nullable = false)\n",
  );
});

test("explain shows four plans, and the side to broadcast", async () => {
  const joined = spark.range(3).join(broadcast(spark.range(1000)), "id");
  const text = joined.explainString(true);
  expect(text.match(/^== .* ==$/gm)).toEqual(
    ["Parsed Logical", "Analyzed Logical", "Optimized Logical", "Physical"].map(
      (name) => `== ${name} Plan ==`,
    ),
  );
  expect(text).toMatch(/\*\(\d\) BroadcastHashJoin.*BuildRight/);
  expect(await joined.explainString("analyze")).toContain("rows");
  await expectFailure(() => joined.explain("verbose"), "INVALID_PARAMETER_VALUE", "extended");
});

test("debug.codegen lists numbered source", () => {
  const text = spark.range(3).select(col("id").bitwiseAND(1)).debug.codegenString();
  expect(text).toMatch(/^Found 1 WholeStageCodegen subtrees\.\n== Subtree 1 \/ 1/);
  expect(text).toMatch(/\/\* 0*1 \*\//);
});

test("SQL text in a column is read in the session's time zone", async () => {
  const tokyo = new Session({ config: { "spark.sql.session.timeZone": "Asia/Tokyo" } });
  await expectRows(tokyo.range(1).select(expr("TIMESTAMP '1970-01-01 09:00:05'").cast("long")), ["5"]);
  await tokyo.close();
});

test("sessions share nothing, and a closed one runs nothing", async () => {
  const other = new Session();
  const ids = other.range(1);
  ids.createTempView("ids");
  other.udf.register("one", () => 1, "int");
  await expectRows(other.table("IDS").selectExpr("one()"), ["1"]);
  await expectFailure(() => ids.createTempView("ids"), "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS");
  await expectFailure(() => spark.table("ids"), "TABLE_OR_VIEW_NOT_FOUND");
  await expectFailure(() => spark.sql("SELECT one()"), "UNRESOLVED_ROUTINE");
  expect([other.catalog.dropTempView("ids"), other.catalog.tableExists("ids")]).toEqual([true, false]);
  await other.close();
  await expectFailure(() => ids.collect(), "INVALID_HANDLE.SESSION_CLOSED");
});

test.each([
  [() => new Session({ readonly: true }), "`readOnly`"],
  [() => new Session({ threads: 0 }), "threads"],
  [() => spark.range(1).collect({ values: "raw" }), "raw"],
  [() => spark.sql(undefined), "undefined"],
  [() => spark.sql("SELECT ?", 1), "parameters"],
  [() => spark.read.csv(7), "7"],
])("a wrong call is named: %#", (call, message) => expectFailure(call, "INVALID_PARAMETER_VALUE", message));
