/** `describe` and `summary`: one pass computes every statistic, and a generator lays them out as rows. */
import { QueryError } from "../../../runtime/errors.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { DOUBLE, STRING } from "../../types/data-type.js";
import { isNumeric } from "../../types/type-traits.js";
import { requireString } from "../arguments.js";
import type { Frame } from "../frame.js";
import { callOf, castOf, literalSyntax, referenceTo } from "../../sql/syntax-builders.js";

export const BASIC_STATISTICS = ["count", "mean", "stddev", "min", "max"];
export const ALL_STATISTICS = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];

export function summarized(frame: Frame, statistics: readonly string[]): Frame {
  const columns = frame.attributes.filter(
    ({ dataType }) => isNumeric(dataType) || dataType.kind === "string",
  );
  const rows = statistics.map((statistic) =>
    callOf("struct", [
      literalSyntax(requireString("A statistic", statistic), STRING),
      ...columns.map((column) => castOf(statisticOf(statistic, column), STRING)),
    ]),
  );
  const totals = frame.select([callOf("array", rows)], { groupBy: [] });
  const names = ["summary", ...columns.map(({ name }) => name)];
  return totals.select([
    { kind: "alias", operand: callOf("inline", [referenceTo(totals.attributes[0])]), names },
  ]);
}

function statisticOf(statistic: string, column: Attribute): ExpressionSyntax {
  const value = referenceTo(column);
  const number = column.dataType.kind === "string" ? castOf(value, DOUBLE, true) : value;
  const name = statistic.toLowerCase();
  if (["count", "min", "max", "approx_count_distinct"].includes(name)) return callOf(name, [value]);
  if (name === "mean" || name === "stddev") return callOf(name, [number]);
  if (name === "count_distinct") return { ...callOf("count", [value]), distinct: true };
  const percent = /^\d+(\.\d+)?%$/.test(name) ? Number.parseFloat(name) : Infinity;
  if (percent <= 100) return callOf("percentile_approx", [number, literalSyntax(percent / 100, DOUBLE)]);
  throw new QueryError(
    "INVALID_PARAMETER_VALUE",
    `\`${statistic}\` is no statistic. Some are ${ALL_STATISTICS.join(", ")}.`,
  );
}
