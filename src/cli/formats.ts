/** A result as text, piece by piece. Only a table needs all its rows at once. */
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import type { DataFrame } from "../api/data-frame.js";
import type { ActionOptions } from "../api/output/options.js";
import { showText } from "../api/output/show.js";

export const OUTPUT_FORMATS = ["table", "csv", "tsv", "json", "jsonl"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

interface Layout {
  readonly format: OutputFormat;
  readonly maxRows?: number | undefined;
  readonly escapeFormulas?: boolean | undefined;
}

/** A table is laid out as one string. */
const MAX_TABLE_ROWS = 1_000_000;

type TextRow = readonly (string | null)[];

export function resultText(frame: DataFrame, layout: Layout, run: ActionOptions): AsyncIterable<string> {
  switch (layout.format) {
    case "table":
      return table(frame, layout.maxRows ?? Infinity, run);
    case "csv":
    case "tsv":
      return delimited(frame, layout, run);
    case "json":
      return jsonArray(frame, run);
    case "jsonl":
      return jsonLines(frame, run);
  }
}

/** The first column's strings as they are: a plan is no easier to read inside a grid. */
export async function* bareText(frame: DataFrame, run: ActionOptions): AsyncIterable<string> {
  for await (const rows of textRows(frame, run)) yield rows.map(([text]) => `${text?.trimEnd()}\n`).join("");
}

function textRows(frame: DataFrame, run: ActionOptions): AsyncIterable<TextRow[]> {
  return frame.stream<TextRow>({ ...run, rows: "arrays", values: "text" });
}

async function* table(frame: DataFrame, maxRows: number, run: ActionOptions): AsyncIterable<string> {
  const batches: Batch[] = [];
  let rowCount = 0;
  for await (const batch of frame.batches(run)) {
    batches.push(batch);
    rowCount += batch.length;
    if (rowCount > Math.min(maxRows, MAX_TABLE_ROWS)) break;
  }
  if (maxRows > MAX_TABLE_ROWS && rowCount > MAX_TABLE_ROWS) {
    const reason = `A table shows at most ${MAX_TABLE_ROWS} rows. Use --max-rows, or another --format.`;
    throw new QueryError("LIMIT_EXCEEDED.TABLE_ROWS", reason);
  }
  const style = { truncate: Infinity, vertical: false };
  yield `${showText(frame.schema, batches, maxRows, style, frame.frame.settings).trimEnd()}\n`;
}

/** NULL is an empty field, and an empty string is a pair of quotes. */
async function* delimited(
  frame: DataFrame,
  { format, escapeFormulas }: Layout,
  run: ActionOptions,
): AsyncIterable<string> {
  const separator = format === "csv" ? "," : "\t";
  const needsQuotes = new RegExp(`^$|["\\r\\n${separator}]`);
  const field = (text: string | null, mayBeFormula: boolean): string => {
    if (text === null) return "";
    const inert = escapeFormulas === true && mayBeFormula && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
    return needsQuotes.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const isText = frame.schema.fields.map(
    ({ dataType }) => dataType.kind === "string" || dataType.kind === "binary",
  );
  const line = (row: TextRow): string =>
    `${row.map((cell, column) => field(cell, isText[column])).join(separator)}\n`;

  // The header waits for the first rows, so that a query that fails at once prints nothing.
  let header = `${frame.columns.map((name) => field(name, true)).join(separator)}\n`;
  for await (const rows of textRows(frame, run)) {
    yield header + rows.map(line).join("");
    header = "";
  }
  yield header;
}

async function* jsonRecords(frame: DataFrame, run: ActionOptions): AsyncIterable<string[]> {
  for await (const rows of frame.stream({ ...run, values: "json" })) {
    if (rows.length > 0) yield rows.map((row) => JSON.stringify(row));
  }
}

async function* jsonLines(frame: DataFrame, run: ActionOptions): AsyncIterable<string> {
  for await (const records of jsonRecords(frame, run)) yield `${records.join("\n")}\n`;
}

async function* jsonArray(frame: DataFrame, run: ActionOptions): AsyncIterable<string> {
  let isFirst = true;
  for await (const records of jsonRecords(frame, run)) {
    yield `${isFirst ? "[" : ","}\n${records.join(",\n")}`;
    isFirst = false;
  }
  yield isFirst ? "[]\n" : "\n]\n";
}
