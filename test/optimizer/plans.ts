import { afterAll } from "vitest";
import { Session } from "../../src/index.js";

const SETUP = [
  "CREATE TABLE t (a INT, b INT, s STRING)",
  "CREATE TABLE u (x INT, y INT)",
  "CREATE TABLE v (p INT, q INT)",
  "INSERT INTO t VALUES (1, 10, '1'), (2, 0, 'two'), (NULL, 30, NULL), (2, NULL, '4')",
  "INSERT INTO u VALUES (1, 5), (1, 6), (NULL, 7), (3, NULL)",
  "INSERT INTO v VALUES (5, 1), (7, 2)",
];

export const TABLES = { setup: SETUP };

export async function sessionWithTables(config = {}) {
  const session = new Session({ execution: "interpreted", config });
  for (const statement of SETUP) await session.sql(statement);
  afterAll(() => session.close());
  return session;
}

/** The optimized plan, an operator a line from the root down, without ids, indentation or source names. */
export async function planOf(session, query: string, args?) {
  const text = (await session.sql(query, args)).explainString(true);
  return text
    .split(/== (?:Optimized Logical|Physical) Plan ==/)[1]
    .trim()
    .split("\n")
    .map((line) =>
      line
        .replace(/^[ :+-]*/, "")
        .replaceAll(/#\d+L?/g, "")
        .replace(/^(Relation \[.*\]).*/, "$1"),
    );
}
