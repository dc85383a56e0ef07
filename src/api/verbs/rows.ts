/** Verbs that order the rows, or keep some of them. */
import { INT, LONG } from "../../types/data-type.js";
import { unsupported } from "../../../runtime/errors.js";
import { randomSeed } from "../../functions/math/seeds.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { requireString, unexpectedArgument } from "../arguments.js";
import { type ColumnList, columnList } from "../column.js";
import type { Frame } from "../frame.js";
import { literalSyntax } from "../../sql/syntax-builders.js";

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
    seed: seed === undefined ? randomSeed() : BigInt(seed as number),
  });
}

export function withoutDuplicates(frame: Frame, names: readonly string[] = []): Frame {
  for (const name of names) requireString("A column's name", name);
  return frame.derive({
    kind: "deduplicate",
    input: frame.input,
    names: names.length > 0 ? names : undefined,
  });
}
