import { code } from "../../../codegen/code.js";
import { type Operand, present } from "../../../codegen/operand.js";
import { PoolBuilder } from "../../../runtime/columns/string-pool.js";
import { hasLoneSurrogate } from "../../../runtime/scalars/strings/code-points.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";

/**
 * Where every result of a choice is a written string or NULL, gives each string as a code into one dictionary,
 * so that grouping, sorting or storing the choice handles no text.
 */
export function labelsAmong(results: readonly Expression[]): Map<Expression, Operand> {
  const labels = results.filter(isLabel);
  const isNull = (result: Expression): boolean => result instanceof Literal && result.value === null;
  if (labels.length === 0 || labels.length + results.filter(isNull).length < results.length) return new Map();

  const builder = new PoolBuilder(true);
  const codes = labels.map(({ value }) => builder.addString(value as string));
  const pool = builder.finish();
  return new Map(
    labels.map((label, index) => [label, present(code`${codes[index]}`, { kind: "pooled", pool })]),
  );
}

/** A parameter's code would depend on its value, and so would the source. */
function isLabel(result: Expression): result is Literal {
  if (!(result instanceof Literal) || result.isParameter) return false;
  return typeof result.value === "string" && !hasLoneSurrogate(result.value);
}
