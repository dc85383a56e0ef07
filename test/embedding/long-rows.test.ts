/** A stage pauses in the middle of a row that runs a lambda over a large array, or explodes one. */
import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const session = () => new Session({ execution: "compiled", threads: 1 });
/** Billions of turns: only cancellation ends them. */
const ENDLESS = "size(filter(a, x -> exists(a, y -> x + y < 0)))";

test.each([
  `SELECT ${ENDLESS} FROM t`,
  `SELECT sum(${ENDLESS}) FROM t`,
  `SELECT 1 FROM t WHERE ${ENDLESS} > 0`,
  `SELECT ${Array.from({ length: 200 }, (_, index) => `size(a) + ${index}`)}, ${ENDLESS} FROM t`,
  "SELECT count(*) FROM t LATERAL VIEW explode(a) AS x LATERAL VIEW explode(a) AS y WHERE x + y < 0",
])("a signal stops a query within one row: %#", async (query) => {
  const frame = await session().sql(
    `WITH t AS (SELECT sequence(int(id), 300000) AS a FROM range(1)) ${query}`,
  );
  await expect(frame.collect({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("queries that pause within their rows do not disturb each other", async () => {
  const spark = session();
  await spark.sql("CREATE TABLE t AS SELECT int(id) AS n FROM range(12)");
  const digits = "aggregate(sequence(1, 99999 + n), 0, (total, x) -> total + length(string(x)))";
  const run = async (condition: string) =>
    textOf(await spark.sql(`SELECT n, ${digits} FROM t WHERE ${condition}`));
  // The numbers below 100,000 have 488,889 digits, and each further one has six.
  const rows = (...numbers: number[]) => numbers.map((n) => `${n}\t${488_889 + 6 * n}`).join("\n");
  expect(await Promise.all([run("n < 4"), run("n > 7")])).toEqual([rows(0, 1, 2, 3), rows(8, 9, 10, 11)]);
});
