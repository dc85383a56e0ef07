import { expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { EXECUTIONS } from "../support/sql.js";

it.each(EXECUTIONS)("a filter evaluates nothing after a guard that is NULL (%s)", async (execution) => {
  const spark = new Session({ execution });
  const frame = await spark.sql(`
    SELECT s FROM (SELECT * FROM VALUES (1, '10'), (0, 'x'), (NULL, 'y') AS t(n, s) WHERE n > 0)
    WHERE CAST(s AS INT) > 0`);
  expect(await frame.collect()).toEqual([{ s: "10" }]);
  await spark.close();
});
