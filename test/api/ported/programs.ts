/**
 * Programs whose text is both JavaScript and Python, so that one text runs here and on PySpark.
 * A statement is an expression that gives a DataFrame, or `name = expression`.
 */
import { functions, QueryError, type Session, Window } from "../../../src/index.js";

export interface Statement {
  readonly text: string;
  /** How much of the resulting DataFrame is compared. Without it, the statement only defines a name. */
  readonly shows?: "columns" | "rows" | "ordered rows";
}

export const TABLES: Statement[] = [
  `t = spark.createDataFrame([[1, "a", 10], [1, "b", 20], [2, "c", null], [3, null, 5], [null, "e", 5]], "k int, name string, v int")`,
  `d = spark.createDataFrame([[1, "x"], [3, "y"], [4, null], [null, "w"]], "k int, z string")`,
  `e = spark.createDataFrame([[1, 1.5, [1, 2], {"p": 7, "q": "p"}], [2, NaN, [], {"p": null, "q": "q"}], [4, null, null, null]], "k bigint, x double, a array<int>, s struct<p: int, q: string>")`,
].map((text) => ({ text }));

/** The one line for a result, from its columns and its rows as text; or from the class of its error. */
export function answerOf({ columns, rows, error }, shows: Statement["shows"]): string {
  if (error !== undefined) return `error ${error}`;
  // A lambda's parameters are numbered by a counter of the process.
  const heading = columns.map((column) => column.join(": ").replace(/\b([xyz])_\d+/g, "$1")).join(", ");
  if (shows === "columns") return heading;
  const lines = rows.map((row) => `(${row.map((value) => value ?? "NULL").join(" ")})`);
  return `${heading} = ${(shows === "rows" ? lines.sort() : lines).join(" ")}`.trim();
}

/** Runs statements on Tungstite. Each may use the names that earlier ones defined. */
export class Program {
  readonly names: Record<string, unknown>;

  constructor(spark: Session) {
    const { col, lit, expr } = functions;
    this.names = { spark, F: functions, col, lit, expr, Window, mapOf: (pairs) => new Map(pairs) };
    for (const { text } of TABLES) this.evaluate(text);
  }

  evaluate(text: string) {
    const [, name = "_", expression] = /^(?:(\w+) = )?(.*)$/.exec(text);
    const run = new Function(...Object.keys(this.names), `return ${expression}`);
    return (this.names[name] = run(...Object.values(this.names)));
  }

  async answer({ text, shows }: Statement): Promise<string> {
    try {
      const frame = await this.evaluate(text);
      if (shows === undefined) return "";
      const rows = shows === "columns" ? [] : await asStrings(frame).collect({ rows: "arrays" });
      return answerOf({ columns: frame.dtypes, rows, error: undefined }, shows);
    } catch (error) {
      if (error instanceof QueryError) return `error ${error.errorClass}`;
      throw error;
    }
  }
}

function asStrings(frame) {
  const names = frame.columns.map((_, position) => `_${position}`);
  return frame.toDF(...names).select(names.map((name) => functions.col(name).cast("string")));
}
