/** A result as text, piece by piece. Only a table needs all its rows at once. */
import type { DataFrame } from "../api/data-frame.js";
import { gatherRows } from "../api/output/gather.js";
import type { ActionOptions } from "../api/output/options.js";
import { tableText } from "../api/output/table-text.js";

export const OUTPUT_FORMATS = ["table", "csv", "tsv", "json", "jsonl"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface Layout {
  readonly format: OutputFormat;
  readonly maxRows?: number | undefined;
  readonly escapeFormulas?: boolean | undefined;
}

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
  async function* leadingRows(): AsyncIterable<string[][]> {
    let count = 0;
    for await (const rows of textRows(frame, run)) {
      yield rows.map((row) => row.map((cell) => cell ?? "NULL"));
      count += rows.length;
      if (count > maxRows) return;
    }
  }
  const rows = (await gatherRows(leadingRows())) as string[][];
  yield `${tableText(frame.columns, rows, maxRows, { truncate: Infinity, vertical: false }).trimEnd()}\n`;
}

/** NULL is an empty field, and an empty string is a pair of quotes. */
async function* delimited(frame: DataFrame, { format, escapeFormulas }: Layout, run: ActionOptions): AsyncIterable<string> {
  const separator = format === "csv" ? "," : "\t";
  const needsQuotes = new RegExp(`^$|["\\r\\n${separator}]`);
  const field = (text: string | null, mayBeFormula: boolean): string => {
    if (text === null) return "";
    const inert = escapeFormulas === true && mayBeFormula && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
    return needsQuotes.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const isText = frame.schema.fields.map(({ dataType }) => dataType.kind === "string" || dataType.kind === "binary");
  const line = (row: TextRow): string => `${row.map((cell, column) => field(cell, isText[column])).join(separator)}\n`;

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
