/** The forms in which a program hands over rows. */
import { HAS_SHARED_MEMORY } from "../../../runtime/columns/shared-memory.js";
import { isShared } from "../../../runtime/columns/storage.js";
import { type Batch, type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { type StructField, StructType, valueKindOf } from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { describeValue, isPlainObject, unexpectedArgument } from "../arguments.js";
import { Decimal } from "../values/decimal.js";
import { TemporalValue } from "../values/temporal.js";
import { importerOf, propertyOf } from "./importers.js";
import { inferType } from "./infer-type.js";
import { elementTypeOf, isTypedArray, type TypedArray, vectorOfTypedArray } from "./typed-arrays.js";

type ColumnValues = readonly unknown[] | TypedArray;
type DataRecord = Readonly<Record<string, unknown>>;

/** Data of any form, seen as columns. */
interface Columns {
  readonly length: number;
  /** The data's own names; or Spark's `_1`, `_2`... where its columns have only positions. */
  readonly names: readonly string[];
  readonly isNamed: boolean;
  valuesOf(name: string): ColumnValues;
}

/** A schema finds named data by name, and other data by position. A list of names only renames. */
export function importData(
  data: unknown,
  schema: StructType | readonly string[] | undefined,
  settings: Settings,
): { schema: StructType; batch: Batch } {
  const columns = columnsOf(data, schema instanceof StructType ? schema.fields.length : schema?.length);
  const wanted =
    schema instanceof StructType ? schema.fields.map((field) => field.name) : (schema ?? columns.names);
  const isByName =
    columns.isNamed && (schema instanceof StructType || wanted.every((name) => columns.names.includes(name)));
  const keys = wanted.map((name) => keyFor(name, columns.names, settings));
  if (isByName) requireSomeName(keys, columns.names);
  else if (wanted.length !== columns.names.length) {
    throw wrongWidth("The data", columns.names.length, wanted.length);
  }

  const values = (isByName ? keys : columns.names).map((name) => columns.valuesOf(name));
  const fields =
    schema instanceof StructType
      ? schema.fields
      : wanted.map((name, index) => inferField(name, values[index]));
  const vectors = fields.map((field, index) => importColumn(values[index], field, settings));
  return { schema: new StructType(fields), batch: { length: columns.length, columns: vectors } };
}

function keyFor(name: string, keys: readonly string[], settings: Settings): string {
  return keys.includes(name) ? name : (keys.find((key) => namesMatch(key, name, settings)) ?? name);
}

/** A row may leave out a key, but data that has none of the schema's names is surely a mistake. */
function requireSomeName(wanted: readonly string[], present: readonly string[]): void {
  if (wanted.length > 0 && present.length > 0 && !wanted.some((name) => present.includes(name))) {
    throw missingColumn(wanted[0], present);
  }
}

function missingColumn(name: string, present: readonly string[]): QueryError {
  return new QueryError(
    "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    `The data has no column \`${name}\`.${suggestion(name, present)}`,
  );
}

function wrongWidth(subject: string, actual: number, expected: number): QueryError {
  return new QueryError(
    "AXIS_LENGTH_MISMATCH",
    `${subject} has a length of ${actual}, where ${expected} is expected.`,
  );
}

function inferField(name: string, values: ColumnValues): StructField {
  return isTypedArray(values)
    ? { name, dataType: elementTypeOf(values), nullable: false }
    : { name, dataType: inferType(values, `the column \`${name}\``), nullable: true };
}

function importColumn(
  values: ColumnValues,
  { name, dataType, nullable }: StructField,
  settings: Settings,
): Vector {
  const direct = isTypedArray(values) ? vectorOfTypedArray(values, dataType) : undefined;
  if (direct !== undefined) return direct;
  const importValue = importerOf(dataType, nullable, { settings, place: `the column \`${name}\`` });
  const exact = [];
  for (let row = 0; row < values.length; row++) exact.push(importValue(values[row]));
  return vectorOf(valueKindOf(dataType), exact);
}

function columnsOf(data: unknown, expectedWidth: number | undefined): Columns {
  if (isPlainObject(data)) return columnsOfArrays(data);
  if (!Array.isArray(data)) {
    throw unexpectedArgument("The data", "an array of rows, or an object of arrays", data);
  }
  if (data.length === 0 && expectedWidth === undefined) {
    throw new QueryError("CANNOT_INFER_EMPTY_SCHEMA", "Data with no rows needs a schema.");
  }
  if (data.length === 0) return columnsOfTuples([], expectedWidth ?? 0);
  if (Array.isArray(data[0])) return columnsOfTuples(data, data[0].length);
  if (isRecord(data[0])) return columnsOfRecords(data);
  return { length: data.length, names: ["value"], isNamed: false, valuesOf: () => data };
}

/** An object that stands for a row, unlike a value class, which stands for a cell. */
function isRecord(row: unknown): row is DataRecord {
  return isPlainObject(row) && !(row instanceof Decimal || row instanceof TemporalValue);
}

function columnsOfArrays(data: DataRecord): Columns {
  const names = Object.keys(data);
  const arrays = names.map((name) => {
    const values = data[name];
    if (Array.isArray(values) || isTypedArray(values)) return values;
    throw unexpectedArgument(`The column \`${name}\``, "an array or a typed array", values);
  });
  const length = arrays[0]?.length ?? 0;
  const uneven = arrays.findIndex((values) => values.length !== length);
  if (uneven >= 0) throw wrongWidth(`The column \`${names[uneven]}\``, arrays[uneven].length, length);

  const valuesOf = (name: string): ColumnValues => {
    if (!names.includes(name)) throw missingColumn(name, names);
    return arrays[names.indexOf(name)];
  };
  return { length, names, isNamed: true, valuesOf };
}

function columnsOfTuples(rows: readonly (readonly unknown[])[], width: number): Columns {
  for (const [index, row] of rows.entries()) {
    if (!Array.isArray(row)) throw unlikeFirstRow(index, "an array", row);
    if (row.length !== width) throw wrongWidth(`Row ${index}`, row.length, width);
  }
  const names = Array.from({ length: width }, (_, index) => `_${index + 1}`);
  const valuesOf = (name: string): ColumnValues => {
    const position = names.indexOf(name);
    return rows.map((row) => row[position]);
  };
  return { length: rows.length, names, isNamed: false, valuesOf };
}

function columnsOfRecords(rows: readonly DataRecord[]): Columns {
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (!isPlainObject(row)) throw unlikeFirstRow(index, "an object", row);
    for (const name of Object.keys(row)) names.add(name);
  }
  return {
    length: rows.length,
    names: [...names],
    isNamed: true,
    valuesOf: (name) => rows.map((row) => propertyOf(row, name)),
  };
}

function unlikeFirstRow(index: number, expected: string, row: unknown): QueryError {
  return new QueryError(
    "INVALID_EXTERNAL_TYPE",
    `Row ${index} must be ${expected} like the first, not ${describeValue(row)}.`,
  );
}

/** The batch with copies of the arrays that storing it would not copy, since their owner may yet change them. */
export function detached({ length, columns }: Batch): Batch {
  const isCopiedLater = ({ values }: Vector): boolean => HAS_SHARED_MEMORY && !isShared(values);
  return {
    length,
    columns: columns.map((vector) =>
      isCopiedLater(vector) ? vector : { ...vector, values: vector.values.slice() },
    ),
  };
}
