/** Runs SQL down every path and holds each against one expected answer. Nothing here can fall back. */
import { expect } from "vitest";
import { Session } from "../../src/index.js";

export const EXECUTIONS = ["interpreted", "compiled"] as const;
export const ANSI_OFF = { "spark.sql.ansi.enabled": "false" };
const NO_FOLDING = { "spark.sql.optimizer.excludedRules": "ConstantFolding" };

/** As the spark-sql shell prints it: tabs between columns, line breaks between rows, NULL for null. */
export type Expected = string | { errorClass: string };

interface CheckOptions {
  config?: Record<string, string>;
  /** Statements to run first. */
  setup?: string[];
  /** The result's column types, joined by commas. */
  type?: string;
}

/** An error of this class, or of a subclass of it. */
export function fails(errorClass: string) {
  return { errorClass };
}

export async function textOf(frame) {
  const rows = await frame.collect({ rows: "arrays", values: "text" });
  return rows.map((row) => row.map((value) => value ?? "NULL").join("\t")).join("\n");
}

async function checkIn(execution, query: string, expected: Expected, options: CheckOptions) {
  const session = new Session({ execution, config: options.config });
  const label = `${query} (${execution})`;
  try {
    for (const statement of options.setup ?? []) await session.sql(statement);
    if (typeof expected !== "string") {
      const outcome = await session
        .sql(query)
        .then(textOf)
        .catch((error) => error);
      expect(`${outcome.errorClass ?? outcome}.`, label).toMatch(new RegExp(`^${expected.errorClass}\\.`));
      return;
    }
    const frame = await session.sql(query);
    expect(await textOf(frame), label).toBe(expected);
    if (options.type !== undefined) {
      expect(frame.schema.fields.map((field) => field.dataType.simpleString()).join(","), label).toBe(
        options.type,
      );
    }
  } finally {
    await session.close();
  }
}

/** Checks a whole query, interpreted and compiled. The compiled run folds no constants, so its code runs. */
export async function checkQuery(query: string, expected: Expected, options: CheckOptions = {}) {
  await checkIn("interpreted", query, expected, options);
  await checkIn("compiled", query, expected, { ...options, config: { ...options.config, ...NO_FOLDING } });
}

/**
 * Checks an expression in which `$1`, `$2`... stand for `args`, which are SQL constants: with the constants
 * in place, over columns that hold them and no NULL, and over nullable columns.
 */
export async function checkExpression(
  template: string,
  args: string[],
  expected: Expected,
  options?: CheckOptions,
) {
  const filledWith = (values: string[]) =>
    template.replaceAll(/\$(\d+)/g, (_, position) => values[position - 1]);
  await checkQuery(`SELECT ${filledWith(args.map((arg) => `(${arg})`))}`, expected, options);
  if (args.length === 0) return;

  const columns = args.map((_, index) => `c${index}`);
  const select = `SELECT ${filledWith(columns)} FROM VALUES (true, ${args.join(", ")})`;
  const table = `AS t(wanted, ${columns.join(", ")})`;
  await checkQuery(`${select} ${table}`, expected, options);
  await checkQuery(
    `${select}, (false${", NULL".repeat(args.length)}) ${table} WHERE wanted`,
    expected,
    options,
  );
}
