/** The layout of `show()`. */
import { type Batch, rowsOf } from "../../../runtime/columns/vector.js";
import { textFormatter } from "../../functions/casts/to-text.js";
import type { StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";

interface TableStyle {
  /** The longest cell, with cells aligned to the right; or 0 for whole cells, aligned to the left. */
  readonly truncate: number;
  /** A block for each row, with a line for each column. */
  readonly vertical: boolean;
}

type Cells = readonly string[];

const MIN_COLUMN_WIDTH = 3;
const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
  "\v": "\\v",
  "\x07": "\\a",
};
const ESCAPED = new RegExp(`[${Object.keys(ESCAPES).join("")}]`, "g");
/** The East Asian characters that take two cells of a terminal. */
const FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

/** `batches` may hold one more row than `limit`, to show that the result goes on. */
export function showText(
  { fields }: StructType,
  batches: readonly Batch[],
  limit: number,
  style: TableStyle,
  settings: Settings,
): string {
  const formats = fields.map((field) => textFormatter(field.dataType, settings, "show"));
  const rows = batches.flatMap(rowsOf);
  const header = fields.map((field) => escaped(field.name));
  const body = rows
    .slice(0, limit)
    .map((row) =>
      row.map((value, column) =>
        truncated(value === null ? "NULL" : escaped(formats[column](value)), style.truncate),
      ),
    );
  const lines = style.vertical ? recordLines(header, body) : gridLines(header, body, style.truncate > 0);
  return [...lines, footer(rows.length, limit, style)].join("\n");
}

function footer(rowCount: number, limit: number, { vertical }: TableStyle): string {
  if (vertical && Math.min(rowCount, limit) === 0) return "(0 rows)";
  return rowCount > limit ? `only showing top ${limit} ${limit === 1 ? "row" : "rows"}` : "";
}

function escaped(text: string): string {
  return text.replaceAll(ESCAPED, (character) => ESCAPES[character]);
}

function truncated(text: string, length: number): string {
  if (length <= 0 || text.length <= length) return text;
  return length < 4 ? text.slice(0, length) : `${text.slice(0, length - 3)}...`;
}

function widthOf(text: string): number {
  return text.length + (text.match(FULL_WIDTH)?.length ?? 0);
}

function widestOf(cells: Cells): number {
  return cells.reduce((width, cell) => Math.max(width, widthOf(cell)), MIN_COLUMN_WIDTH);
}

function padded(text: string, width: number, alignRight = false): string {
  const padding = " ".repeat(width - widthOf(text));
  return alignRight ? padding + text : text + padding;
}

function gridLines(header: Cells, body: readonly Cells[], alignRight: boolean): string[] {
  const widths = header.map((name, column) => widestOf([name, ...body.map((row) => row[column])]));
  const rule = `+${widths.map((width) => "-".repeat(width)).join("+")}+`;
  const lineOf = (row: Cells): string =>
    `|${row.map((cell, column) => padded(cell, widths[column], alignRight)).join("|")}|`;
  return [rule, lineOf(header), rule, ...body.map(lineOf), rule];
}

function recordLines(header: Cells, body: readonly Cells[]): string[] {
  const nameWidth = widestOf(header);
  const valueWidth = widestOf(body.flat());
  return body.flatMap((row, index) => [
    `-RECORD ${index}`.padEnd(nameWidth + valueWidth + 5, "-"),
    ...row.map((cell, column) => ` ${padded(header[column], nameWidth)} | ${padded(cell, valueWidth)} `),
  ]);
}
