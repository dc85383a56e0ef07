/** Each public method of DataFrame and Column gives on a cluster what it gives embedded. */
import { describe, expect, test, vi } from "vitest";
import * as F from "../../src/functions.js";
import { Window } from "../../src/index.js";
import { linesOf } from "../api/support.js";
import { embedded, expectSame, remote } from "./both.js";

const { col, lit } = F;
const SCHEMA = "id INT, n INT, x DOUBLE, `t.x` STRING, a ARRAY<INT>, s STRUCT<p: INT, q: STRING>";
const ROWS = [
  [1, 6, 1.5, "Tin", [1, 2], { p: 1, q: "a" }],
  [2, 6, NaN, "lead", [3], { p: null, q: "b" }],
  [3, null, null, null, null, null],
  [4, -3, 0, "zinc", [null], { p: 4, q: null }],
];
const [id, n, x, text, s] = ["id", "n", "x", "`t.x`", "s"].map((name) => col(name));

async function printed(print: () => unknown) {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  await print();
  const lines = log.mock.calls.flat();
  log.mockRestore();
  return lines;
}

const sameFor = (names: string, use) =>
  Object.fromEntries(names.split(" ").map((name) => [name, (...args) => use(name, ...args)]));

/** What to try for each method. Rows are compared in any order, so the methods about order collect them. */
const FRAME_METHODS = {
  ...sameFor("schema columns dtypes", (name, df) => JSON.stringify(df[name])),
  ...sameFor("collect count first head isEmpty showString toString cache", (name, df) => df[name]()),
  ...sameFor("show printSchema", (name, df) => printed(() => df[name]())),
  ...sameFor("take tail limit offset repartition coalesce", (name, df) => df.sort("id")[name](2)),
  ...sameFor("sort orderBy", (name, df) => df[name](n.desc(), text).select("id").collect()),
  ...sameFor("filter where", (name, df) => df[name]("n > 0")[name](id.gt(1))),
  ...sameFor("groupBy cube rollup", (name, df) => df[name]("n", id.mod(2)).agg(F.max(text), F.count("*"))),
  ...sameFor("union unionAll intersect intersectAll except exceptAll", (name, df) =>
    df.select("n")[name](df.filter("id > 1").select("n")),
  ),
  ...sameFor("as alias", (name, df) => df[name]("m").select("m.id", "m.s.p", "m.*")),
  ...sameFor("describe summary", (name, df) => df.select("id", text)[name]()),
  ...sameFor("createTempView createOrReplaceTempView", (name, df, spark) => {
    df.select(n.plus(1), text)[name](name);
    return spark.sql(`SELECT * FROM ${name}`);
  }),
  stream: async (df) => (await df.stream()[Symbol.asyncIterator]().next()).value[0],
  toArrow: async (df) => (await df.toArrow()).toArray(),
  explain: async (df) => (await printed(() => df.explain())).length,
  explainString: (df) =>
    ["simple", "extended", "codegen", "cost", "formatted"].map((mode) => df.explainString(mode) !== ""),
  debug: (df) => typeof df.debug.codegenString(),
  na: (df) =>
    df.na
      .drop(2)
      .na.fill(7)
      .na.fill({ "`t.x`": "none" })
      .na.replace("n", new Map([[6, 60]])),
  col: (df) => df.select(df.col("s.q"), df.col("*")),
  select: (df) => df.select("s.*", lit(1), F.posexplode_outer("a")),
  selectExpr: (df) => df.selectExpr("id + 1", "* EXCEPT (a)"),
  withColumn: (df) => df.withColumn("n", n.plus(id)).withColumn("more", F.explode("a")),
  withColumns: (df) => df.withColumns({ n: id, id: n }),
  withColumnRenamed: (df) => df.withColumnRenamed("t.x", "id"),
  withColumnsRenamed: (df) => df.withColumnsRenamed({ n: "m", x: "y" }),
  toDF: (df) => df.select("id", "id").toDF("p", "q").filter("p = q"),
  drop: (df) => df.drop("t.x", df.col("n"), "absent"),
  distinct: (df) => df.select("n").distinct(),
  dropDuplicates: (df) => df.select("n", n.plus(1)).dropDuplicates("n"),
  sample: (df) => df.sample(1, 3).union(df.sample(false, 0)),
  sortWithinPartitions: (df) => df.coalesce(1).sortWithinPartitions(id.desc()).collect(),
  agg: (df) => df.agg(F.sum("n"), F.count_distinct("n")),
  unpivot: (df) => df.unpivot("id", ["n", "x"], "name", "value"),
  join: (df) => df.join(df.select("n", id.as("other")), "n", "full"),
  crossJoin: (df) => df.crossJoin(df.select("id")),
  unionByName: (df) => df.select("id", "s").unionByName(df.select(F.struct("n").as("s"), "x"), true),
  hint: (df) => df.hint("broadcast").join(df.hint("merge").hint("repartition"), "id"),
  transform: (df) => df.transform((same) => same.select("id")),
};

const COLUMN_METHODS = {
  ...sameFor("plus minus multiply divide mod bitwiseAND bitwiseOR bitwiseXOR", (name) => n[name](id)),
  ...sameFor("equalTo notEqual eqNullSafe gt geq lt leq", (name) => n[name](6)),
  ...sameFor("and or", (name) => n.gt(0)[name](id.gt(1))),
  ...sameFor("isNull isNotNull isNaN", (name) => x[name]()),
  ...sameFor("like ilike", (name) => text[name]("t%")),
  ...sameFor("rlike contains startsWith endsWith", (name) => text[name]("in")),
  ...sameFor("cast try_cast", (name) => n[name]("decimal(5,1)")),
  ...sameFor("as alias", (name) => n[name]("a.b")),
  ...sameFor("asc asc_nulls_first asc_nulls_last desc desc_nulls_first desc_nulls_last", (name) =>
    F.rank().over(Window.orderBy(n[name]())),
  ),
  between: () => n.between(id, 6),
  isin: () => n.isin(6, id, null),
  substr: () => text.substr(2, 2),
  getItem: () => col("a").getItem(0),
  getField: () => s.getField("q"),
  withField: () => s.withField("`r.``s`", id).withField("P", s).withField("P.q", null),
  dropFields: () => s.dropFields("p", "absent"),
  when: () => F.when(id.gt(3), "high").when(id.gt(1), text),
  otherwise: () => F.when(id.gt(3), 1).otherwise(x),
  over: () =>
    F.sum("n").over(Window.partitionBy(id.mod(2)).orderBy("id").rangeBetween(-2, Window.unboundedFollowing)),
};

const metals = (spark) => spark.createDataFrame(ROWS, SCHEMA);

function methodsOf(object): string[] {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype
    ? []
    : [...Object.getOwnPropertyNames(prototype), ...methodsOf(prototype)];
}

test("no method is left out", () => {
  const internal = ["constructor", "frame", "batches", "syntax", "sortSyntax", "expansion"];
  const untried = (object, tried) =>
    methodsOf(object).filter((name) => !internal.includes(name) && !Object.hasOwn(tried, name));
  // Writing is tried in session.test.ts, and a Column's text does not depend on the session.
  expect(untried(metals(embedded), FRAME_METHODS)).toEqual(["write"]);
  expect(untried(id, COLUMN_METHODS)).toEqual(["toString"]);
});

test.each(Object.entries(FRAME_METHODS))("DataFrame.%s", (_, use) =>
  expectSame((spark) => use(metals(spark), spark)),
);

test.each(Object.entries(COLUMN_METHODS))("Column.%s", (_, make) =>
  expectSame((spark) => metals(spark).select("id", make())),
);

test.each(["count", "sum", "avg", "mean", "min", "max"])(
  "GroupedData.%s, also with a pivot",
  async (name) => {
    const grouped = (spark) => metals(spark).select("id", "n").groupBy(id.mod(2));
    await expectSame((spark) => grouped(spark)[name]());
    await expectSame(async (spark) => (await grouped(spark).pivot("n"))[name]());
  },
);

describe("partitions", () => {
  const numbers = remote.range(40).withColumn("odd", id.mod(2));
  const partitionsOf = (frame) => frame.select(F.spark_partition_id()).distinct().count();

  test("repartition and coalesce set their number", async () => {
    expect(await partitionsOf(numbers.repartition(4))).toBe(4);
    expect(await partitionsOf(numbers.repartition(4).coalesce(2))).toBe(2);
    expect(await partitionsOf(numbers.repartition(4, numbers.col("id").plus(1)))).toBe(4);
    expect(await partitionsOf(numbers.repartition(4).repartition("odd").filter("odd = 1"))).toBe(1);
  });

  test("sortWithinPartitions keeps them", async () => {
    const sorted = numbers.repartition(3).sortWithinPartitions(id.desc());
    const rows = (await linesOf(sorted.select(F.spark_partition_id(), "id"))).map((line) =>
      line.split(" ").map(Number),
    );
    expect(rows).toEqual(rows.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]));
    expect(rows.at(-1)[0]).toBe(2);
  });
});
