import { expect, test } from "vitest";
import { col, count, lit, udf } from "../../src/functions.js";
import { expectFailure, expectRows, inEachExecution } from "./support.js";

inEachExecution((spark) => {
  const numbers = spark.createDataFrame([5, 120, null]);

  test("a closure runs on each row, NULL included", async () => {
    const factor = 3;
    const scaled = numbers.select(udf((n) => (n === null ? -1 : n * factor), "int")("value"));
    expect(scaled.columns).toEqual(["UDF(value)"]);
    await expectRows(scaled, ["15", "360", "-1"]);
  });

  test("arguments are cast to the input types", () =>
    expectRows(numbers.select(udf((text) => text?.length, "int", ["string"])(col("value"))), [
      "1",
      "3",
      "NULL",
    ]));

  test.each([0, 1, 10])("%i arguments", (arity) => {
    const joined = udf((...args) => `<${args.join("")}>`, "string");
    const digits = Array.from({ length: arity }, (_, digit) => digit);
    return expectRows(spark.range(1).select(joined(...digits.map(lit))), [`<${digits.join("")}>`]);
  });

  test("values cross as collect() gives them", async () => {
    spark.udf.register(
      "describeIt",
      (id, price, day) => ({ kinds: [typeof id, `${price}`, `${day}`] }),
      "struct<kinds:array<string>>",
    );
    const frame = await spark.sql("SELECT DESCRIBEIT(id, 1.50, DATE '2024-02-29').kinds FROM range(1)");
    await expectRows(frame, ['["bigint","1.50","2024-02-29"]']);
    await expectRows(spark.catalog.listFunctions().filter("name = 'describeit'").select("isTemporary"), [
      "true",
    ]);
  });

  test("two functions are never taken for one, and one can be a grouping key", async () => {
    const [odd, large] = [udf((n) => n % 2 === 1, "boolean"), udf((n) => n > 100, "boolean")];
    await expectRows(numbers.select(odd("value"), large("value")), [
      "true false",
      "false true",
      "false false",
    ]);
    await expectRows(numbers.groupBy(odd("value")).agg(count("*")), ["true 1", "false 2"]);
  });

  test("a nondeterministic function is called for each mention", () => {
    let calls = 0;
    const next = udf(() => ++calls, "int").asNondeterministic();
    return expectRows(spark.range(2).select(next().notEqual(next())), ["true", "true"]);
  });

  test("a failure names the function, and keeps its cause", async () => {
    const cause = new RangeError("too hot");
    const gauge = spark.udf.register(
      "gauge",
      () => {
        throw cause;
      },
      "int",
    );
    const error = await numbers
      .select(gauge())
      .collect()
      .catch((thrown) => thrown);
    expect(error).toMatchObject({ errorClass: "FAILED_EXECUTE_UDF", cause });
    expect(error.message).toMatch(/`gauge`.*too hot/);
  });

  test.each([["7"], [1.5], [2 ** 31], [Promise.resolve(1)]])("%s is no INT", (result) => {
    const wrong = () => result;
    return expectFailure(
      () => numbers.select(udf(wrong, "int")()).collect(),
      "FAILED_EXECUTE_UDF",
      "`wrong`",
    );
  });

  test("too few arguments fail at analysis", () =>
    expectFailure(() => numbers.select(udf((a, b) => a + b, "int")("value")), "WRONG_NUM_ARGS"));
});
