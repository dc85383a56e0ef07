/** Verbs about partitions. They are hints, which a cluster obeys and an embedded session, with its one partition, ignores. */
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { INT } from "../../types/data-type.js";
import { INT_MAX } from "../../../runtime/values.js";
import { unexpectedArgument } from "../arguments.js";
import { columnList, syntaxOfAll } from "../column.js";
import type { Frame } from "../frame.js";
import { callOf, literalSyntax, PARTITION_HINTS, STAR } from "../../sql/syntax-builders.js";

function countSyntax(count: unknown): ExpressionSyntax {
  if (typeof count === "number" && Number.isInteger(count) && count > 0 && count <= INT_MAX) {
    return literalSyntax(count, INT);
  }
  throw unexpectedArgument("The number of partitions", "a whole number above 0", count);
}

export function coalesced(frame: Frame, count: unknown): Frame {
  return frame.select([STAR], { hints: [{ name: PARTITION_HINTS.coalesce, args: [countSyntax(count)] }] });
}

/** Takes a number of partitions, columns, or both. */
export function repartitioned(frame: Frame, args: readonly unknown[]): Frame {
  const hasCount = args.flat().length === 0 || typeof args[0] === "number";
  const count = hasCount ? countSyntax(args[0]) : literalSyntax(null, INT);
  const keys = syntaxOfAll(columnList(hasCount ? args.slice(1) : args), frame.settings);
  // The analyzer does not look into a hint that it ignores. Like a filter, it may name a column that was dropped.
  for (const key of keys) frame.select([STAR], { where: callOf("isnull", [key]) });
  return frame.select([STAR], { hints: [{ name: PARTITION_HINTS.repartition, args: [count, ...keys] }] });
}
