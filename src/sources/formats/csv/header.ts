import { looksTyped } from "./evidence.js";
import { type SampleRow, usualWidth } from "./sample.js";

const MAX_PREAMBLE_ROWS = 30;

/** Where a table starts among the first rows of a file. */
interface TableStart {
  /** The position of its first row, which is the header if it has one; -1 if there is no row. */
  readonly index: number;
  /** The rows before it were dropped on weak grounds: only because they have one cell each. */
  readonly isDoubtful: boolean;
}

export function looksLikeNames({ cells }: SampleRow): boolean {
  return !cells.some(looksTyped);
}

/** Whether some column has text in this row, and numbers, dates or booleans in all those below. */
export function standsOut(rows: readonly SampleRow[], index: number): boolean {
  const below = rows.slice(index + 1).filter(({ cells }) => cells.length === rows[index].cells.length);
  return rows[index].cells.some((cell, column) => {
    if (cell.trim() === "" || looksTyped(cell)) return false;
    const values = below.map(({ cells }) => cells[column]).filter((value) => value.trim() !== "");
    return values.length > 0 && values.every(looksTyped);
  });
}

/** Whether a row names the columns, where nothing else is known about them. */
export function looksLikeHeader(rows: readonly SampleRow[], index: number): boolean {
  return looksLikeNames(rows[index]) || standsOut(rows, index) || hasYearColumns(rows[index]);
}

/** As in `country,2022,2023`. */
function hasYearColumns({ cells }: SampleRow): boolean {
  const typed = cells.filter(looksTyped);
  const isNextYear = (cell: string, index: number): boolean =>
    /^(19|20)\d\d$/.test(cell.trim()) && Number(cell) === Number(typed[0]) + index;
  return typed.length > 1 && typed.length < cells.length && typed.every(isNextYear);
}

export function firstFilled(rows: readonly SampleRow[]): number {
  return rows.findIndex(({ filled }) => filled > 0);
}

/** Looks past a title and notes above the header, but only for a row that is plainly a header. */
export function findTableStart(rows: readonly SampleRow[]): TableStart {
  const first = firstFilled(rows);
  if (first < 0) return { index: first, isDoubtful: false };
  const width = usualWidth(rows);
  const isFull = ({ cells, filled }: SampleRow): boolean =>
    cells.length === width && filled >= Math.max(2, width / 2);
  const fullAt = rows.findIndex(isFull);
  // Notes in two columns can be as full as the table is, but an empty row then divides the two.
  const dividedAt = rows.findIndex(
    (row, index) =>
      index > first &&
      rows[index - 1].filled === 0 &&
      isFull(row) &&
      looksLikeNames(row) &&
      standsOut(rows, index),
  );
  if (dividedAt >= 0 && dividedAt < MAX_PREAMBLE_ROWS && !standsOut(rows, first)) {
    return { index: dividedAt, isDoubtful: false };
  }
  if (fullAt <= first || fullAt >= MAX_PREAMBLE_ROWS || !looksLikeNames(rows[fullAt])) {
    return { index: first, isDoubtful: false };
  }

  if (rows[fullAt - 1].filled === 0 || standsOut(rows, fullAt)) return { index: fullAt, isDoubtful: false };
  const isTitle = ({ cells, filled }: SampleRow): boolean =>
    filled === 0 || (filled === 1 && cells[0] !== "" && cells.length !== 2);
  return rows.slice(0, fullAt).every(isTitle)
    ? { index: fullAt, isDoubtful: true }
    : { index: first, isDoubtful: false };
}

/** Spark's names for the cells of a header: `_c2` for an empty one, and a repeated one with its position. */
export function columnNames(cells: readonly string[], caseSensitive: boolean): string[] {
  const keyOf = (name: string): string => (caseSensitive ? name : name.toLowerCase());
  const trimmed = cells.map((cell) => cell.trim());
  const counts = new Map<string, number>();
  for (const name of trimmed) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
  return trimmed.map((name, index) => {
    if (name !== "" && counts.get(keyOf(name)) === 1) return name;
    let unique = `${name || "_c"}${index}`;
    while (counts.has(keyOf(unique))) unique += "_";
    counts.set(keyOf(unique), 1);
    return unique;
  });
}
