import type { Options } from "../../files/options.js";
import { findField } from "../vectors/adapt.js";
import type { CsvHead } from "./detect.js";
import {
  columnNames,
  findTableStart,
  firstFilled,
  looksLikeHeader,
  looksLikeNames,
  standsOut,
} from "./header.js";

/** Which column each field of one file belongs to, and where its data starts. */
interface FileColumns {
  readonly names: readonly string[];
  readonly dataStart: number;
}

interface KnownColumns {
  /** Those of the schema, or of the files before this one. */
  readonly names: readonly string[];
  readonly isDeclared: boolean;
  readonly caseSensitive: boolean;
}

export function locateColumns(
  { rows, end, dialect }: CsvHead,
  known: KnownColumns,
  options: Options,
): FileColumns {
  const header = options.boolean("header");
  const first = firstFilled(rows);
  if (first < 0) {
    return { names: known.names, dataStart: dialect.skipsEmptyRows ? end : afterHeader(rows, end, header) };
  }

  const fields = known.names.map((name) => ({ name }));
  const knownName = (name: string): string | undefined =>
    fields[findField(fields, name, known.caseSensitive)]?.name;
  const start =
    header === false || options.number("skipRows") !== undefined ? first : findTableStart(rows).index;
  const own = columnNames(withoutTrailingEmpty(rows, start), known.caseSensitive);
  const matches = own.filter((name) => knownName(name) !== undefined).length;
  // A value may happen to equal a column's name, and a bad value may stand out, so neither is enough alone.
  const namesKnownColumns =
    matches > Math.min(own.length, fields.length) / 2 ||
    (looksLikeNames(rows[start]) && (standsOut(rows, start) || (matches > 0 && !known.isDeclared)));
  const isHeader = header ?? (fields.length === 0 ? looksLikeHeader(rows, start) : namesKnownColumns);

  if (!isHeader) {
    const cells = withoutTrailingEmpty(rows, first).map(() => "");
    return { names: fields.length > 0 ? known.names : columnNames(cells, true), dataStart: rows[0].start };
  }
  // A declared schema renames the columns in order, as in Spark, unless the header has all its names.
  const isByName =
    !known.isDeclared || (matches === fields.length && options.boolean("enforceSchema") !== true);
  return {
    names: isByName ? own.map((name) => knownName(name) ?? name) : known.names,
    dataStart: rows[start].next,
  };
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
