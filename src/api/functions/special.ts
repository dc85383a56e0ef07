/** The functions that SQL does not have, or whose arguments differ from SQL's. The rest are generated. */
import { requireString, unexpectedArgument } from "../arguments.js";
import {
  callColumn,
  type Column,
  type ColumnOrLiteral,
  type ColumnOrName,
  literalColumn,
  namedColumn,
  parsedColumn,
} from "../column.js";
import type { DataFrame } from "../data-frame.js";
import { AllColumns } from "../verbs/columns.js";
import { OpenCase } from "./open-case.js";

/** The column of this name. Dots reach into tables and structs, backquotes protect them, and `*` is all columns. */
export function col(name: string): Column {
  return namedColumn(requireString("A column's name", name));
}

/** The same as {@link col}. */
export function column(name: string): Column {
  return col(name);
}

/** A constant. A whole number is INT if it fits, or else BIGINT; any other number is DOUBLE; a bigint is BIGINT. */
export function lit(value: ColumnOrLiteral): Column {
  return literalColumn(value);
}

/** A SQL expression, perhaps with an alias: `expr("flags & 7 AS kind")`. */
export function expr(text: string): Column {
  return parsedColumn(requireString("An expression", text));
}

/** Begins a CASE, which `when` and `otherwise` on the result continue. */
export function when(condition: Column, value: ColumnOrLiteral): Column {
  return new OpenCase([]).when(condition, value);
}

/** Marks a DataFrame as the side that a join should hash. */
export function broadcast(frame: DataFrame): DataFrame {
  if (typeof frame?.hint !== "function") throw unexpectedArgument("What is broadcast", "a DataFrame", frame);
  return frame.hint("broadcast");
}

/** Calls a function by its name in SQL, which may be a registered one. */
export function call_function(name: string, ...args: ColumnOrName[]): Column {
  return callColumn(requireString("A function's name", name), args.map(namedColumn));
}

/** The same as {@link call_function}. */
export function call_udf(name: string, ...args: ColumnOrName[]): Column {
  return call_function(name, ...args);
}

/** Sorts upward, with NULLs first. */
export function asc(column: Column | string): Column {
  return namedColumn(column).asc();
}

/** Sorts upward, with NULLs first. */
export function asc_nulls_first(column: Column | string): Column {
  return namedColumn(column).asc_nulls_first();
}

/** Sorts upward, with NULLs last. */
export function asc_nulls_last(column: Column | string): Column {
  return namedColumn(column).asc_nulls_last();
}

/** Sorts downward, with NULLs last. */
export function desc(column: Column | string): Column {
  return namedColumn(column).desc();
}

/** Sorts downward, with NULLs first. */
export function desc_nulls_first(column: Column | string): Column {
  return namedColumn(column).desc_nulls_first();
}

/** Sorts downward, with NULLs last. */
export function desc_nulls_last(column: Column | string): Column {
  return namedColumn(column).desc_nulls_last();
}

/** Flips every bit of an integer, as `~` does. */
export function bitwise_not(value: ColumnOrName): Column {
  return callColumn("~", [namedColumn(value)]);
}

/** Changes the sign, as a leading `-` does. */
export function negate(value: ColumnOrName): Column {
  return callColumn("negative", [namedColumn(value)]);
}

/** The natural logarithm of one argument; with two, the logarithm of `x` to the `base`. */
export function log(base: ColumnOrName, x?: ColumnOrName): Column {
  if (x === undefined) return callColumn("ln", [namedColumn(base)]);
  return callColumn("log", [base, x].map(namedColumn));
}

/** `base` to the power of `exponent`. */
export function pow(base: ColumnOrName, exponent: ColumnOrName): Column {
  return callColumn("power", [base, exponent].map(namedColumn));
}

/** The same as `avg`, whose name its column has. */
export function mean(value: ColumnOrName): Column {
  return callColumn("avg", [namedColumn(value)]);
}

/** Adds a number of units, such as `"HOUR"`, to a timestamp. */
export function timestamp_add(unit: string, quantity: ColumnOrName, timestamp: ColumnOrName): Column {
  return callColumn("timestampadd", [literalColumn(unit), namedColumn(quantity), namedColumn(timestamp)]);
}

/** The number of whole units, such as `"HOUR"`, from one timestamp to another. */
export function timestamp_diff(unit: string, start: ColumnOrName, end: ColumnOrName): Column {
  return callColumn("timestampdiff", [literalColumn(unit), namedColumn(start), namedColumn(end)]);
}

/** Counts the rows in which no value is NULL. `"*"`, or a DataFrame's own `*`, counts all rows. */
export function count(value: ColumnOrName, ...others: ColumnOrName[]): Column {
  if (value instanceof AllColumns && others.length === 0) return count("*");
  return callColumn("count", [value, ...others].map(namedColumn));
}

/** Counts the distinct combinations of the values, leaving out those with a NULL. */
export function count_distinct(value: ColumnOrName, ...others: ColumnOrName[]): Column {
  return callColumn("count", [value, ...others].map(namedColumn), { distinct: true });
}

/** The same as {@link count_distinct}. */
export function countDistinct(value: ColumnOrName, ...others: ColumnOrName[]): Column {
  return count_distinct(value, ...others);
}

/** Adds up the distinct values. */
export function sum_distinct(value: ColumnOrName): Column {
  return callColumn("sum", [namedColumn(value)], { distinct: true });
}

/** The value `offset` rows earlier in the window's partition, or `defaultValue` where there is no such row. */
export function lag(
  value: ColumnOrName,
  offset = 1,
  defaultValue: ColumnOrLiteral = null,
  ignoreNulls = false,
): Column {
  return windowCall("lag", value, [offset, defaultValue], ignoreNulls);
}

/** The value `offset` rows later in the window's partition, or `defaultValue` where there is no such row. */
export function lead(
  value: ColumnOrName,
  offset = 1,
  defaultValue: ColumnOrLiteral = null,
  ignoreNulls = false,
): Column {
  return windowCall("lead", value, [offset, defaultValue], ignoreNulls);
}

/** The value in row number `offset` of the window's frame, counted from 1, or NULL if the frame is shorter. */
export function nth_value(value: ColumnOrName, offset: number, ignoreNulls = false): Column {
  return windowCall("nth_value", value, [offset], ignoreNulls);
}

function windowCall(
  name: string,
  value: ColumnOrName,
  constants: readonly ColumnOrLiteral[],
  ignoreNulls: boolean,
): Column {
  return callColumn(
    name,
    [namedColumn(value), ...constants.map(literalColumn)],
    ignoreNulls ? { ignoreNulls } : {},
  );
}

/** Removes spaces, or any of `characters`, from both ends of a string. */
export function trim(text: ColumnOrName, characters?: ColumnOrLiteral): Column {
  return trimCall("trim", text, characters);
}

/** Removes spaces, or any of `characters`, from the start of a string. */
export function ltrim(text: ColumnOrName, characters?: ColumnOrLiteral): Column {
  return trimCall("ltrim", text, characters);
}

/** Removes spaces, or any of `characters`, from the end of a string. */
export function rtrim(text: ColumnOrName, characters?: ColumnOrLiteral): Column {
  return trimCall("rtrim", text, characters);
}

/** SQL has the characters first. */
function trimCall(name: string, text: ColumnOrName, characters: ColumnOrLiteral | undefined): Column {
  return callColumn(name, [
    ...(characters === undefined ? [] : [literalColumn(characters)]),
    namedColumn(text),
  ]);
}

/** Reads bytes as text in a character set such as `"UTF-8"`. */
export function decode(bytes: ColumnOrName, charset: ColumnOrLiteral): Column {
  return callColumn("decode", [namedColumn(bytes), literalColumn(charset)]);
}
