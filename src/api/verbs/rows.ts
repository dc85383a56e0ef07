/** Verbs that order the rows, or keep some of them. */
import { INT, LONG } from "../../types/data-type.js";
import { namesMatch } from "../../types/settings.js";
import { QueryError, unsupported } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { requireString, unexpectedArgument } from "../arguments.js";
import { type ColumnList, columnList } from "../column.js";
import type { Frame } from "../frame.js";
import { callOf, literalSyntax, named, referenceTo, STAR } from "../../sql/syntax-builders.js";

export function sorted(frame: Frame, columns: ColumnList, withinPartitions = false): Frame {
  const order = columnList(columns).map((column) => column.sortSyntax(frame.settings));
  return frame.derive({ kind: "sort", input: frame.input, order, withinPartitions });
}

/** The analyzer refuses a count that is negative or too large, as it does in SQL. */
function countSyntax(count: number): ExpressionSyntax {
  if (!Number.isSafeInteger(count)) throw unexpectedArgument("The number of rows", "a whole number", count);
  return (count | 0) === count ? literalSyntax(count | 0, INT) : literalSyntax(BigInt(count), LONG);
}

export function limited(frame: Frame, count: number): Frame {
  return frame.derive({ kind: "limit", input: frame.input, limit: countSyntax(count) });
}

export function skipped(frame: Frame, count: number): Frame {
  return frame.derive({ kind: "limit", input: frame.input, offset: countSyntax(count) });
}

/** Takes `(fraction, seed?)`, or Spark's other form, which starts with `withReplacement`. */
export function sampled(frame: Frame, args: readonly unknown[]): Frame {
  if (args[0] === true) throw unsupported("Sampling with replacement");
  const [fraction, seed] = args[0] === false ? args.slice(1) : args;
  if (typeof fraction !== "number" || !(fraction >= 0 && fraction <= 1)) {
    throw unexpectedArgument("The fraction", "a number from 0 to 1", fraction);
  }
  if (seed !== undefined && typeof seed !== "bigint" && !Number.isSafeInteger(seed)) {
    throw unexpectedArgument("The seed", "a whole number", seed);
  }
  return frame.derive({
    kind: "sample",
    input: frame.input,
    fraction,
    seed: seed === undefined ? undefined : BigInt(seed as number),
  });
}

/** Groups by the named columns, and takes the others from the first row of each group. */
export function withoutDuplicates(frame: Frame, names: readonly string[]): Frame {
  if (names.length === 0) return frame.select([STAR], { distinct: true });
  const { attributes, settings } = frame;
  const keys = names.flatMap((name) => {
    requireString("A column's name", name);
    const matches = attributes.filter((attribute) => namesMatch(attribute.name, name, settings));
    if (matches.length > 0) return matches;
    const hint = suggestion(
      name,
      attributes.map((attribute) => attribute.name),
    );
    throw new QueryError("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES", `There is no column \`${name}\`.${hint}`);
  });
  const items = attributes.map((attribute) =>
    keys.includes(attribute)
      ? referenceTo(attribute)
      : named(callOf("first", [referenceTo(attribute)]), attribute.name),
  );
  const groupBy = keys.map((key) => ({ kind: "expression" as const, expression: referenceTo(key) }));
  return frame.select(items, { groupBy }).standingFor(attributes);
}
