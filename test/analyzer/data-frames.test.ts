/** What analysis keeps from one transformation for the next. */
import { afterAll, expect, test } from "vitest";
import { functions, Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const { col, rand, sum } = functions;
const session = new Session();
afterAll(() => session.close());

const numbers = await session.sql("SELECT * FROM VALUES (1, 30, 5), (2, 20, 6), (3, 10, 7) t(a, b, c)");
const large = numbers.filter("a > 1");

test("a column that equals itself in a self-join compares the two sides", async () => {
  const joined = numbers.join(large, numbers.col("a").equalTo(large.col("a")));
  expect(await joined.count()).toBe(2);
});

test("any other use of a column on both sides is refused", () => {
  expect(() => numbers.join(large, numbers.col("a").gt(large.col("a")))).toThrow(
    "AMBIGUOUS_COLUMN_REFERENCE",
  );
  expect(() => numbers.crossJoin(large).select(large.col("b"))).toThrow("AMBIGUOUS_COLUMN_REFERENCE");
});

test("a column of the right side is found after a join", async () => {
  const next = numbers.select(col("a").plus(1).as("x"), col("b").as("y"));
  const joined = numbers.join(next, numbers.col("a").equalTo(next.col("x")));
  expect(await textOf(joined.select(next.col("y"), numbers.col("b")).orderBy("y"))).toBe("20\t10\n30\t20");
});

test("a column of an unrelated DataFrame is refused", () => {
  expect(() => numbers.select(session.range(1).col("id"))).toThrow("MISSING_ATTRIBUTES");
});

test("a filter and a sort each reach a column that was dropped", async () => {
  const frame = numbers.select("a").filter("c > 5").orderBy("b");
  expect(frame.columns).toEqual(["a"]);
  expect(await textOf(frame)).toBe("3\n2");
});

test("a filter and a sort each add an aggregate", async () => {
  const frame = numbers.groupBy("a").count().filter(sum("c").gt(5)).orderBy(sum("b"));
  expect(await textOf(frame)).toBe("3\t1\n2\t1");
});

test("random values stay the same from one run to the next", async () => {
  const frame = numbers.select(rand());
  expect(await textOf(frame)).toBe(await textOf(frame));
});

test("a long chain of transformations is analysed", () => {
  let frame = numbers;
  for (let index = 0; index < 1000; index++) frame = frame.withColumn(`c${index}`, col("a").plus(index));
  expect(frame.columns).toHaveLength(1003);
});

test("an error points at the name and offers the nearest one", async () => {
  await expect(session.sql("SELECT amuont FROM VALUES (1) t(amount)")).rejects.toThrow(
    /Did you mean `amount`\?\nline 1, column 8/,
  );
});

test("a hint picks the side to broadcast", async () => {
  const plan = async (table: string) => {
    const frame = await session.sql(
      `SELECT /*+ BROADCAST(${table}) */ * FROM range(9) x JOIN range(9) y USING (id)`,
    );
    return frame.explainString(true);
  };
  expect(await plan("x")).toMatch(/:- ResolvedHint/);
  expect(await plan("y")).toMatch(/Join Inner.*\n.*Range.*\n.*\+- ResolvedHint/);
  expect(await plan("z")).not.toMatch(/ResolvedHint \(/);
});

test("a random key is drawn once", async () => {
  const groups = session.range(200).groupBy(rand().multiply(10).cast("int").as("k")).count();
  expect(await groups.select("k").distinct().count()).toBe(await groups.count());
});

test("common tables that double at every step are shared", async () => {
  const steps = Array.from({ length: 40 }, (_, n) => `w${n + 1} AS (TABLE w${n} UNION TABLE w${n})`);
  expect(await textOf(await session.sql(`WITH w0 AS (SELECT 1), ${steps.join(", ")} TABLE w40`))).toBe("1");
});
