import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { col, count, desc, expr, lit, max, posexplode, sum, when } from "../../src/functions.js";
import { expectFailure, expectRows, inEachExecution, linesOf } from "./support.js";

inEachExecution((spark) => {
  const people = spark.createDataFrame(
    [
      [1, "Ada", null],
      [2, "Bo", 1],
      [3, "Cy", 1],
    ],
    "id INT, name STRING, boss INT",
  );
  const pets = spark.createDataFrame(
    [
      [1, "cat"],
      [1, "eel"],
      [4, "owl"],
    ],
    "id INT, pet STRING",
  );
  const numbers = (...values) => spark.createDataFrame(values);

  test("columns are added, replaced, renamed and dropped", async () => {
    const changed = people
      .withColumns({ ID: col("id").multiply(10), old: col("id") })
      .withColumnRenamed("name", "first.name")
      .withColumnsRenamed({ absent: "x", old: "former" })
      .drop("boss", "absent", col("missing"));
    expect(changed.columns).toEqual(["ID", "first.name", "former"]);
    await expectRows(changed.select("`first.name`", "id", "former"), ["Ada 10 1", "Bo 20 2", "Cy 30 3"]);
    expect(people.toDF("a", "b", "c").columns).toEqual(["a", "b", "c"]);
    expect(await people.drop("id", "name", "boss").collect()).toEqual([{}, {}, {}]);
  });

  test.each([
    [col("id").plus(1).minus(2).multiply(3).mod(4), "0 3 2"],
    [col("id").divide(2), "0.5 1.0 1.5"],
    [col("name").equalTo("Bo").or(col("id").lt(2)).and(true), "true true false"],
    [col("boss").notEqual(1), "NULL false false"],
    [col("boss").eqNullSafe(null), "true false false"],
    [col("id").between(2, 3), "false true true"],
    [col("id").isin(1, 3), "true false true"],
    [col("name").isin(["Bo"]), "false true false"],
    [col("boss").isin([]), "false false false"],
    [col("name").like("_o"), "false true false"],
    [col("name").startsWith("C"), "false false true"],
    [col("name").substr(2, 1), "d o y"],
    [col("name").try_cast("int"), "NULL NULL NULL"],
    [when(col("id").equalTo(1), "one").when(col("id").equalTo(2), col("name")), "one Bo NULL"],
    [when(col("boss").isNull(), 0).otherwise(col("boss")), "0 1 1"],
    [lit([7, 8, 9, 10]).getItem(col("id")), "8 9 10"],
    [
      lit({ inner: { n: 5 } })
        .getField("inner")
        .getField("n"),
      "5 5 5",
    ],
  ])("%s", async (column, values) => expect(await linesOf(people.select(column))).toEqual(values.split(" ")));

  test("a generator takes several names", () =>
    expectRows(
      spark
        .range(1)
        .select(posexplode(lit(["a"])).as(["at", "item"]))
        .select("item", "at"),
      ["a 0"],
    ));

  test("a filter or a sort may name a column that was dropped", async () => {
    expect(await linesOf(people.select("name").filter("id > 1").orderBy(desc("id")))).toEqual(["Cy", "Bo"]);
    expect(
      await linesOf(people.sort(col("boss").asc_nulls_last(), "id").offset(1).limit(5).selectExpr("id")),
    ).toEqual(["3", "1"]);
  });

  test.each([
    ["inner", ["1 Ada cat", "1 Ada eel"]],
    ["left_outer", ["1 Ada cat", "1 Ada eel", "2 Bo NULL", "3 Cy NULL"]],
    ["right", ["1 Ada cat", "1 Ada eel", "4 NULL owl"]],
    ["outer", ["1 Ada cat", "1 Ada eel", "2 Bo NULL", "3 Cy NULL", "4 NULL owl"]],
    ["leftsemi", ["1 Ada"]],
    ["anti", ["2 Bo", "3 Cy"]],
  ])("%s join", (type, rows) => expectRows(people.drop("boss").join(pets, "id", type), rows));

  test("a DataFrame's own columns stay apart in a join", async () => {
    const joined = people.join(pets, people.col("id").equalTo(pets.col("id")));
    await expectFailure(() => joined.select("id"), "AMBIGUOUS_REFERENCE");
    await expectRows(joined.select(pets.col("*")), ["1 cat", "1 eel"]);
    expect(joined.drop(pets.col("id")).columns).toEqual(["id", "name", "boss", "pet"]);
    expect(Object.keys(await joined.first())).toEqual(["id", "name", "boss", "id_1", "pet"]);
    expect(await people.crossJoin(pets).count()).toBe(9);
  });

  test("self-joins", async () => {
    const pairs = people.as("p").join(people.as("b"), expr("p.boss = b.id"));
    await expectRows(pairs.select("p.name", "b.name"), ["Bo Ada", "Cy Ada"]);
    expect(await people.join(people, people.col("id").equalTo(people.col("id"))).count()).toBe(3);
  });

  test("grouping", async () => {
    const grouped = people.groupBy(col("boss").isNull().as("top")).agg(count("*").as("n"), max("name"));
    expect(grouped.columns).toEqual(["top", "n", "max(name)"]);
    await expectRows(grouped.filter("n > 1"), ["false 2 Cy"]);
    await expectRows(people.groupBy("boss").sum("id"), ["NULL 1", "1 5"]);
    await expectRows(people.groupBy(lit(9)).count(), ["9 3"]);
    await expectRows(people.agg({ id: "avg", "*": "count" }), ["2.0 3"]);
    expect(people.groupBy().max().columns).toEqual(["max(id)", "max(boss)"]);
  });

  test("pivot and unpivot", async () => {
    const wide = (await pets.groupBy("id").pivot("pet")).count();
    expect(wide.columns).toEqual(["id", "cat", "eel", "owl"]);
    await expectRows(wide, ["1 1 1 NULL", "4 NULL NULL 1"]);
    await expectRows(pets.groupBy().pivot("pet", ["owl", "yak"]).agg(sum("id")), ["4 NULL"]);
    await expectRows(wide.unpivot("id", ["owl"], "pet", "n"), ["1 owl NULL", "4 owl 1"]);
    await expectRows(wide.filter("id = 4").unpivot(["id"], "pet", "n"), [
      "4 cat NULL",
      "4 eel NULL",
      "4 owl 1",
    ]);
  });

  test.each([
    ["union", "1 1 1 2 1 1 3"],
    ["intersect", "1"],
    ["intersectAll", "1 1"],
    ["except", "2"],
    ["exceptAll", "1 2"],
  ])("%s", (verb, values) => expectRows(numbers(1, 1, 1, 2)[verb](numbers(1, 1, 3)), values.split(" ")));

  test("unionByName matches columns and nested fields", async () => {
    const left = spark.createDataFrame([{ a: 1, list: [{ x: 1, y: 2 }] }]);
    const right = spark.createDataFrame([{ list: [{ y: 4, x: 3 }, null], A: 2 }]);
    await expectRows(left.unionByName(right), ['1 [{"x":1,"y":2}]', '2 [{"x":3,"y":4},null]']);
    const wider = spark.createDataFrame([{ b: "new", list: [{ z: true }] }]);
    await expectRows(left.unionByName(wider, true), [
      '1 [{"x":1,"y":2,"z":null}] NULL',
      'NULL [{"x":null,"y":null,"z":true}] new',
    ]);
    await expectFailure(() => left.unionByName(wider), "UNRESOLVED_COLUMN_AMONG_FIELD_NAMES");
  });

  test("dropDuplicates keeps a whole row for each key", async () => {
    await expectRows(pets.dropDuplicates("id").select(pets.col("pet")), ["cat", "owl"]);
    await expectRows(pets.select("id").distinct(), ["1", "4"]);
  });

  test("missing values", async () => {
    const gaps = spark.createDataFrame(
      [
        [1, NaN, "a"],
        [null, 0.5, null],
        [null, null, null],
        [2, 1.5, "b"],
      ],
      "i INT, d DOUBLE, s STRING",
    );
    expect(
      await Promise.all(
        [gaps.na.drop(), gaps.na.drop("all"), gaps.na.drop(2), gaps.na.drop(["d"])].map((each) =>
          each.count(),
        ),
      ),
    ).toEqual([1, 3, 2, 2]);
    await expectRows(gaps.na.fill(7.5), ["1 7.5 a", "7 0.5 NULL", "7 7.5 NULL", "2 1.5 b"]);
    await expectRows(gaps.na.fill({ s: "-" }).select("s"), ["a", "-", "-", "b"]);
    const replaced = gaps.na
      .replace(
        "*",
        new Map([
          [1, 9],
          [1.5, null],
        ]),
      )
      .na.replace("s", { a: "z" });
    await expectRows(replaced, ["9 NaN z", "NULL 0.5 NULL", "NULL NULL NULL", "2 NULL b"]);
  });

  test("describe and summary", async () => {
    const described = people.describe("id", "name");
    expect(described.columns).toEqual(["summary", "id", "name"]);
    expect(await linesOf(described)).toEqual([
      "count 3 3",
      "mean 2.0 NULL",
      "stddev 1.0 NULL",
      "min 1 Ada",
      "max 3 Cy",
    ]);
    expect(await linesOf(people.select("id").summary("50%"))).toEqual(["50% 2"]);
  });

  test("a seeded sample repeats", async () => {
    const [first, second] = await Promise.all([1, 2].map(() => linesOf(spark.range(1000).sample(0.2, 5))));
    expect(first).toEqual(second);
    expect(Math.abs(first.length - 200)).toBeLessThan(60);
  });

  // Spark takes minutes to analyse these.
  test.skipIf(process.env.SPARK_REMOTE)("long chains work", async () => {
    let wide = spark.range(2);
    for (let index = 0; index < 300; index++) wide = wide.withColumn(`c${index}`, col("id").plus(index));
    await expectRows(wide.select("c299"), ["299", "300"]);
    const tests = Array.from({ length: 5000 }, (_, index) => col("id").equalTo(2 * index));
    expect(
      await spark
        .range(10)
        .filter(tests.reduce((any, each) => any.or(each)))
        .count(),
    ).toBe(5);
  });

  test.each([
    ["a misspelt column", () => people.select("nme"), "UNRESOLVED_COLUMN", "`name`"],
    ["a misspelt own column", () => people.col("nme"), "UNRESOLVED_COLUMN", "`name`"],
    ["a misspelt key", () => people.groupBy("nme"), "UNRESOLVED_COLUMN", "`name`"],
    ["bad SQL", () => people.filter("id >"), "PARSE_SYNTAX_ERROR", ""],
    ["a JavaScript comparison", () => people.filter(col("id") > 1), "INVALID_PARAMETER_VALUE", "false"],
    ["a value for a column", () => people.withColumn("x", 1), "INVALID_PARAMETER_VALUE", "lit(1)"],
    ["an undefined operand", () => col("id").equalTo(undefined), "INVALID_PARAMETER_VALUE", "undefined"],
    ["a sort order outside a sort", () => people.select(desc("id")), "INVALID_PARAMETER_VALUE", "sort"],
    [
      "otherwise without when",
      () => people.select(col("id").otherwise(1)),
      "INVALID_PARAMETER_VALUE",
      "when",
    ],
    [
      "a column deeper than the stack",
      () =>
        people.select(
          Array(50_000)
            .fill(1)
            .reduce((total) => total.plus(1), col("id")),
        ),
      "LIMIT_EXCEEDED.NESTING_DEPTH",
      "",
    ],
    ["a misspelt join type", () => people.join(pets, "id", "lefty"), "UNSUPPORTED_JOIN_TYPE", "`left`"],
    ["too few names", () => people.toDF("a"), "ASSIGNMENT_ARITY_MISMATCH", "3"],
    ["a negative limit", () => people.limit(-1), "INVALID_LIMIT_LIKE_EXPRESSION", "-1"],
    [
      "another session's DataFrame",
      () => spark.range(1).union(new Session().range(1)),
      "INVALID_PARAMETER_VALUE",
      "sessions",
    ],
  ])("%s is refused", (_, call, errorClass, message) => expectFailure(call, errorClass, message));
});
