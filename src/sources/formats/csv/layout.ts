import { QueryError } from "../../../../runtime/errors.js";
import type { Options } from "../../files/options.js";
import { columnNames, type KnownColumns } from "./column-names.js";
import type { CsvHead } from "./detect.js";
import { isAllText, judgeHeader, standsOut } from "./header.js";
import { columnsAt, firstFilled, type SampleRow } from "./sample.js";

/** Which column each field of one file belongs to, and where its data starts. */
interface FileColumns {
  readonly names: readonly string[];
  readonly dataStart: number;
  /** The header's line, if it could not be a row of values. Files that were joined repeat it. */
  readonly headerLine?: Uint8Array | undefined;
}

const MAX_QUOTED_LENGTH = 60;

export function locateColumns(head: CsvHead, known: KnownColumns, options: Options): FileColumns {
  const { rows, end, dialect } = head;
  const header = options.boolean("header");
  const first = firstFilled(rows);
  if (first < 0) {
    return { names: known.names, dataStart: dialect.skipsEmptyRows ? end : afterHeader(rows, end, header) };
  }

  const start =
    header === false || options.number("skipRows") !== undefined ? first : afterTitle(head, known);
  if (!(header ?? isHeader(head, start, known))) {
    const cells = withoutTrailingEmpty(rows, first).map(() => "");
    return {
      names: known.names.length > 0 ? known.names : columnNames(cells, true),
      dataStart: rows[0].start,
    };
  }
  const own = columnNames(withoutTrailingEmpty(rows, start), known.caseSensitive);
  // A declared schema renames the columns in order, as in Spark, unless the header has all its names.
  const isByName =
    !known.isDeclared ||
    (known.countIn(own) === known.names.length && options.boolean("enforceSchema") !== true);
  const isNoRow = !known.isDeclared && columnsAt(rows, start).some(standsOut);
  return {
    names: isByName ? own.map((name) => known.find(name) ?? name) : known.names,
    dataStart: rows[start].next,
    headerLine: isNoRow ? rows[start].line.slice() : undefined,
  };
}

function afterTitle(head: CsvHead, known: KnownColumns): number {
  const { index, isDoubtful } = head.tableStart;
  if (!isDoubtful) return index;
  const first = firstFilled(head.rows);
  if (known.isDeclared) return first;
  const fix =
    "Set `header` to true if it is the header, or `skipRows` to the number of lines above the table.";
  throw unclear(head, first, `may be a header or a title. ${fix}`);
}

function isHeader(head: CsvHead, index: number, known: KnownColumns): boolean {
  const { rows } = head;
  const row = rows[index];
  if (known.areNamedBy(row)) return true;
  const verdict = judgeHeader(rows, index);
  // A value may happen to equal a column's name, and a bad value may stand out, so neither is enough alone.
  if (known.names.length > 0) {
    const hasTypedName = columnsAt(rows, index).some(standsOut);
    if (!isAllText(row)) return verdict === "plain" && !hasTypedName;
    return hasTypedName || (!known.isDeclared && known.countIn(row.cells) > 0);
  }

  if (verdict === "unclear") {
    throw unclear(head, index, "may hold names or values. Set the option `header` to true or false.");
  }
  if (verdict !== "data" && hasSecondHeader(rows, index)) {
    const fix = "Set `skipRows` to the number of lines above it, or `header` to true to read it as a row.";
    throw unclear(head, index + 1, `looks like a second header. ${fix}`);
  }
  return verdict !== "data";
}

/** A row of units, or of names below the names of their groups. */
function hasSecondHeader(rows: readonly SampleRow[], index: number): boolean {
  const second = rows.at(index + 1);
  if (second === undefined) return false;
  const spansColumns = withoutTrailingEmpty(rows, index).includes("", 1);
  const columns = columnsAt(rows, index + 1);
  if (!isAllText(second)) {
    return spansColumns && !columns.some(standsOut) && judgeHeader(rows, index + 1) === "plain";
  }
  const count = columns.filter((column) => column.values.length > 2 && standsOut(column)).length;
  return count > 1 || (count === 1 && second.filled === 1 && columns.length > 2);
}

function unclear({ rows, dialect, fileName }: CsvHead, index: number, doubt: string): QueryError {
  const line = rows[index].cells.join(dialect.separator).slice(0, MAX_QUOTED_LENGTH);
  return new QueryError("UNABLE_TO_INFER_SCHEMA", `The line '${line}' of ${fileName} ${doubt}`);
}

function afterHeader(rows: CsvHead["rows"], end: number, header: boolean | undefined): number {
  return (header === true ? rows[0]?.next : rows[0]?.start) ?? end;
}

/** A row's cells, less the empty one that a separator at the end of every row leaves. */
function withoutTrailingEmpty(rows: CsvHead["rows"], index: number): readonly string[] {
  const { cells } = rows[index];
  const last = cells.length - 1;
  const isUnused =
    last > 0 &&
    rows.slice(index).every((row) => row.filled === 0 || (row.cells.length > last && row.cells[last] === ""));
  return isUnused ? cells.slice(0, last) : cells;
}
