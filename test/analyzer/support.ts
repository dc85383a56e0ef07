import { afterAll, beforeAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { EXECUTIONS, textOf } from "../support/sql.js";

const VIEWS = {
  t: "(1, 10, 'x'), (1, 20, 'y'), (2, 30, 'x'), (NULL, 40, NULL) AS v(a, b, c)",
  u: "(1, 5), (3, 6), (NULL, 7) AS v(a, d)",
  n: `(1, named_struct('p', 1, 'q', named_struct('r', 2, 'z', 3)), array(named_struct('p', 7)), map('k', 8), array(4, 5))
      AS v(id, s, ss, m, xs)`,
  e: `(1, TIMESTAMP '2024-05-01 10:01:00'), (1, TIMESTAMP '2024-05-01 10:06:00'), (1, TIMESTAMP '2024-05-01 10:20:00'),
      (2, TIMESTAMP '2024-05-01 10:09:00'), (2, NULL) AS v(k, ts)`,
};

/**
 * Checks queries over the views above against Spark's answers, compiled and interpreted. A case has a line for
 * the query, then one for the schema and one for the rows; or, after the query, one for the error class.
 * Rows are separated by ` | ` and their values by `, `. Their order counts only under a final ORDER BY.
 */
export function checkCases(text: string) {
  const sessions = EXECUTIONS.map((execution) => new Session({ execution }));
  beforeAll(async () => {
    for (const session of sessions) {
      for (const [name, rows] of Object.entries(VIEWS)) {
        await session.sql(`CREATE TEMPORARY VIEW ${name} AS SELECT * FROM VALUES ${rows}`);
      }
    }
  });
  afterAll(() => Promise.all(sessions.map((session) => session.close())));

  const cases = text
    .trim()
    .split("\n\n")
    .map((block) => block.split("\n").map((line) => line.trim()));
  for (const [query, expected, rows] of cases) {
    test(query, async () => {
      for (const session of sessions) {
        if (rows === undefined) await expectError(session, query, expected);
        else await expectRows(session, query, expected, rows);
      }
    });
  }
}

async function expectError(session: Session, query: string, errorClass: string) {
  const error = await session
    .sql(query)
    .then(textOf)
    .catch((thrown) => thrown);
  expect(error.errorClass?.split(".")[0]).toBe(errorClass);
}

async function expectRows(session: Session, query: string, schema: string, rows: string) {
  const frame = await session.sql(query);
  const actual = ((await textOf(frame)) || "no rows").replaceAll("\t", ", ").split("\n");
  const arrange = (lines: string[]) => (/ORDER BY[^)]*$/.test(query) ? lines : lines.toSorted());
  expect(frame.schema.simpleString()).toBe(`struct<${schema}>`);
  expect(arrange(actual)).toEqual(arrange(rows.split(" | ")));
}
