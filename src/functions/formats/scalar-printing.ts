/** Generated code for the numbers, booleans and times that `to_json` and `to_csv` spell alike. */
import type { Code } from "../../../codegen/code.js";
import type { Operand } from "../../../codegen/operand.js";
import type { PatternPrinter } from "../../../runtime/scalars/datetime/pattern-printer.js";
import type { InlineSite } from "../../expressions/declaration.js";
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { containsType, isTimestamp } from "../../types/type-traits.js";
import { isPrintable, print } from "../casts/printing.js";
import { printByPattern } from "../datetime/inline.js";
import { type DatetimeOptions, patternOf, usualPrinter } from "./datetime-text.js";

export function isEverydayScalar(type: DataType, options: DatetimeOptions): boolean {
  const isKnown = isPrintable(type) || isTimestamp(type) || type.kind === "string";
  return isKnown && patternOf(type, options) === undefined;
}

/** The helpers that `printScalar` needs for the parts of a type. */
export function timestampPrinters(
  type: DataType,
  options: DatetimeOptions,
): Record<string, PatternPrinter | undefined> {
  const [instants, wallClocks] = [TIMESTAMP, TIMESTAMP_NTZ].map((each) =>
    containsType(type, ({ kind }) => kind === each.kind) ? usualPrinter(each, options) : undefined,
  );
  return { instants, wallClocks };
}

/** A call that appends an everyday scalar other than a string. */
export function printScalar(site: InlineSite, result: Code, operand: Operand, type: DataType): Code {
  if (!isTimestamp(type)) return print(site.builder, result, operand, type, true);
  return printByPattern(
    site,
    site.helper(type.kind === "timestamp" ? "instants" : "wallClocks"),
    result,
    operand,
  );
}
