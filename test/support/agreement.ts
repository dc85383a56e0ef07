/** Holds generated code against the interpreter, over whole tables. */
import { expect } from "vitest";
import { Session } from "../../src/index.js";
import { EXECUTIONS } from "./sql.js";

/** A relation `name` of one column `name`, with a NULL among the values. */
export function column(name: string, type: string, values: readonly unknown[]): string {
  const rows = [...values.map((value) => `'${value}'`), "NULL"].map((text) => `(CAST(${text} AS ${type}))`);
  return `(SELECT * FROM VALUES ${rows.join(", ")} AS t(${name})) AS ${name}`;
}

async function rowsOf(execution, query: string, config: Record<string, string>) {
  const session = new Session({ execution, config });
  try {
    const rows = await (await session.sql(query)).collect({ rows: "arrays", values: "text" });
    return rows.map((row) => row.join(" | ")).sort();
  } finally {
    await session.close();
  }
}

export async function checkAgreement(query: string, config: Record<string, string> = {}) {
  const [expected, actual] = await Promise.all(EXECUTIONS.map((each) => rowsOf(each, query, config)));
  expect(actual.length, query).toBe(expected.length);
  expect(expected.length, query).toBeGreaterThan(0);
  const wrong = expected.findIndex((row, index) => row !== actual[index]);
  expect(actual[wrong], query).toBe(expected[wrong]);
}

/** Like `column`, for strings that may hold any character. */
export function textColumn(name: string, texts: readonly string[]): string {
  const rows = texts.map((text) => `('${text.replaceAll(/['\\]/g, "\\$&")}')`);
  return `(SELECT * FROM VALUES ${rows.join(", ")}, (NULL) AS t(${name})) AS ${name}`;
}
