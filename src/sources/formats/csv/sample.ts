import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { fillAscending } from "../vectors/select.js";
import type { Fallback } from "../text/encodings.js";
import { ABSENT, type Block } from "../text/records.js";
import type { Dialect } from "./dialect.js";
import { isMissingMark } from "./spellings.js";
import { CsvSplitter, UNFINISHED } from "./splitter.js";

export interface SampleRow {
  readonly start: number;
  /** Where the next row starts. */
  readonly next: number;
  readonly line: Uint8Array;
  readonly cells: readonly string[];
  /** How many cells hold more than blanks. */
  readonly filled: number;
  readonly isWellQuoted: boolean;
  readonly isAllQuoted: boolean;
}

const SAMPLE_ROWS = 100;
const NO_SLOTS = new Int32Array(0);

/** The first rows of a block, as a dialect would split them. */
export function sampleRows(block: Block, start: number, dialect: Dialect, fallback: Fallback): SampleRow[] {
  const splitter = new CsvSplitter(dialect);
  splitter.prepare(block);
  const rows: SampleRow[] = [];
  for (let position = start, filledRows = 0; position < block.length && filledRows < SAMPLE_ROWS;) {
    const isComment = splitter.isComment(block, position);
    const next = isComment
      ? splitter.afterComment(block, position)
      : splitter.record(block, position, NO_SLOTS, NO_SLOTS, 0);
    if (next === UNFINISHED) break;
    if (!isComment) {
      const slots = fillAscending(new Int32Array(splitter.fieldCount));
      const spans = new Int32Array(2 * slots.length);
      splitter.record(block, position, slots, spans, 0);
      const cells = Array.from(slots, (slot) => {
        const [from, to] = spans.subarray(2 * slot);
        if (to === ABSENT) return "";
        return splitter.textOf(block, from, to, fallback) ?? decodeUtf8(block.bytes, from, to < 0 ? ~to : to);
      });
      const filled = cells.filter((cell) => cell.trim() !== "").length;
      const isAllQuoted = slots.every(
        (slot) => block.bytes[spans[2 * slot] - 1] === dialect.quote.charCodeAt(0),
      );
      rows.push({
        start: position,
        next,
        line: block.bytes.subarray(position, splitter.recordEnd),
        cells,
        filled,
        isWellQuoted: splitter.problem === null,
        isAllQuoted,
      });
      if (filled > 0) filledRows++;
    }
    position = next;
  }
  return rows;
}

/** The number of cells that most rows have; of two as common, the greater. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells, filled } of rows) {
    if (filled > 0) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const [[width] = [0]] = [...counts].sort((left, right) => right[1] - left[1] || right[0] - left[0]);
  return width;
}

export function firstFilled(rows: readonly SampleRow[]): number {
  return rows.findIndex(({ filled }) => filled > 0);
}

/** The later rows that have this one's width, give or take a separator at their end, and do not repeat it. */
export function rowsBelow(rows: readonly SampleRow[], index: number): SampleRow[] {
  const top = rows[index].cells;
  const isAsWide = (cells: readonly string[]): boolean =>
    cells.length === top.length || (cells.length === top.length + 1 && cells.at(-1) === "");
  const repeats = (cells: readonly string[]): boolean =>
    top.every((cell, at) => cell.trim() === cells[at].trim());
  return rows
    .slice(index + 1)
    .filter(({ cells, filled }) => filled > 0 && isAsWide(cells) && !repeats(cells));
}

/** A cell of a row that may be a header, and the values below it. All are trimmed. */
export interface Column {
  readonly position: number;
  readonly top: string;
  /** Without those that are missing. */
  readonly values: readonly string[];
}

export function columnsAt(rows: readonly SampleRow[], index: number): Column[] {
  const below = rowsBelow(rows, index);
  return rows[index].cells.map((top, position) => ({
    position,
    top: top.trim(),
    values: below
      .map(({ cells }) => cells[position].trim())
      .filter((value) => value !== "" && !isMissingMark(value)),
  }));
}
