/** Finds the header below a title and notes. */
import { isUsualName } from "./column-names.js";
import { isAllText, judgeHeader, standsOut } from "./header.js";
import { columnsAt, firstFilled, rowsBelow, type SampleRow, usualWidth } from "./sample.js";

const MAX_NOTE_ROWS = 60;
/** With this many values under a header of their own, lines are a table and no longer notes. */
const TABLE_ROWS = 4;

/** Where a table starts among the first rows of a file. */
export interface TableStart {
  /** The position of its first row, which is the header if it has one; -1 if there is no row. */
  readonly index: number;
  /** The table may as well start with the file. */
  readonly isDoubtful: boolean;
}

/** `namesColumns` tells a row that has the names of columns which are known already. */
export function findTableStart(
  rows: readonly SampleRow[],
  namesColumns: (row: SampleRow) => boolean,
): TableStart {
  const first = firstFilled(rows);
  const atFirst = { index: first, isDoubtful: false };
  if (first < 0 || namesColumns(rows[first])) return atFirst;
  const candidates = [...rows.keys()]
    .slice(first + 1, first + MAX_NOTE_ROWS)
    .filter((index) => mayStartTable(rows, index));
  const named = candidates.find((index) => namesColumns(rows[index]));
  if (named !== undefined) return { index: named, isDoubtful: false };

  // Notes that a spreadsheet has padded are as wide as the table, but do not reach as far.
  const widest = Math.max(...candidates.map((index) => extentOf(rows[index])));
  const index =
    candidates.find((at) => isAllText(rows[at]) && columnsAt(rows, at).some(standsOut)) ??
    candidates.find((at) => extentOf(rows[at]) === widest && followsNotes(rows, at)) ??
    candidates.find((at) => judgeHeader(rows, at) === "plain");
  const isDoubtful = index === undefined ? undefined : doubtAbout(rows, first, index);
  return index === undefined || isDoubtful === undefined ? atFirst : { index, isDoubtful };
}

/** The number of cells up to the last that is filled. */
function extentOf({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

function isComment({ cells }: SampleRow): boolean {
  return cells[0].startsWith("# ");
}

function mayStartTable(rows: readonly SampleRow[], index: number): boolean {
  const { filled, cells } = rows[index];
  if (filled < 2 || (rows[index - 1].filled > 0 && !followsNotes(rows, index))) return false;
  return [cells.length, cells.length + 1].includes(usualWidth(rows.slice(index)));
}

function followsNotes(rows: readonly SampleRow[], index: number): boolean {
  const extent = extentOf(rows[index]);
  const isNote = (row: SampleRow): boolean =>
    extentOf(row) < extent || (row.filled === 1 && extent > 2) || isComment(row);
  return rows.slice(0, index).every(isNote);
}

/** Whether it is doubtful that the rows from `first` to `index` are notes; undefined if they are not. */
function doubtAbout(rows: readonly SampleRow[], first: number, index: number): boolean | undefined {
  const [top, header] = [rows[first], rows[index]];
  const verdict = judgeHeader(rows, index);
  const isDivided = rows[index - 1].filled === 0;
  const isAsWide = top.cells.length >= header.cells.length;
  const ownColumns = columnsAt(isAsWide ? rows : rows.slice(0, index), first).filter(standsOut);
  if (isAsWide && ownColumns.length > 0) return undefined;

  const mayBeHeader =
    isAsWide && !isComment(top) && isAllText(top) && top.filled >= Math.max(2, top.cells.length / 2);
  if (verdict === "plain") {
    if (ownColumns.some(({ values }) => values.length >= TABLE_ROWS)) return true;
    return mayBeHeader && !header.cells.some(isUsualName) && !(isDivided && followsNotes(rows, index));
  }

  const isValues = isAllText(header) ? verdict !== "likely" : verdict === "data" && isAsWide;
  if (isValues || mayBeHeader || !followsNotes(rows, index)) return undefined;
  const noteCount = rows.slice(0, index).filter(({ filled }) => filled > 0).length;
  if (verdict === "likely" && (isDivided || (noteCount > 1 && isComment(top)))) return false;
  // One word above rows like `a;b` is the header of a single column, and `name,,` is a header too.
  const isName = isAsWide ? isUsualName(top.cells[0]) : /^\S+$/.test(top.cells.join(" "));
  return (isName && noteCount === 1) || rowsBelow(rows, index).length < noteCount ? undefined : true;
}
