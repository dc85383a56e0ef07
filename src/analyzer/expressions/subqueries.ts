import { QueryError } from "../../../runtime/errors.js";
import { castTo } from "../../functions/casts/cast.js";
import { widerCommonType } from "../../functions/coercion/common-type.js";
import type { Expression } from "../../expressions/expression.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Subquery } from "../../plans/subquery.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import type { ExpressionOf } from "../context.js";
import { withTypes } from "../relations/set-operations.js";
import { visiblePlan } from "../resolved.js";
import { withSource } from "../select/canonical.js";
import { structOf } from "./built-ins.js";
import { checkCorrelation } from "./correlation.js";
import { fieldName } from "./naming.js";
import { requireOrderable } from "./placement.js";
import type { Resolver } from "./resolver.js";

export function resolveSubquery(
  syntax: ExpressionOf<"inSubquery" | "exists" | "scalarSubquery">,
  resolver: Resolver,
): Expression {
  const { context, scope, options, settings } = resolver;
  if (options.lambdaVariables !== undefined) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION",
      "A subquery cannot stand inside a lambda.",
    );
  }
  const outer = options.forSubqueries ?? { scopes: [scope] };
  const plan = visiblePlan(context.resolveQuery(syntax.query, { ...context, outer, windows: [] }));
  checkCorrelation(plan);

  if (syntax.kind === "inSubquery") {
    const operands = resolver.resolveAll(syntax.operands);
    const comparesStruct =
      operands.length > 1 && plan.output.length === 1 && plan.output[0].dataType.kind === "struct";
    if (!comparesStruct) return withSource(inSubquery(operands, plan, settings), syntax);
    const fields = operands.map((value, index) => ({
      value,
      name: fieldName(syntax.operands[index], value, index),
    }));
    return withSource(inSubquery([structOf(fields, settings)], plan, settings), syntax);
  }
  if (syntax.kind === "exists") return withSource(new Subquery("exists", plan), syntax);
  if (plan.output.length === 1) return withSource(new Subquery("scalar", plan), syntax);
  throw new QueryError(
    "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
    `A subquery that stands for a value must have one column, not ${plan.output.length}.`,
  );
}

function inSubquery(operands: readonly Expression[], plan: LogicalPlan, settings: Settings): Subquery {
  const { output } = plan;
  if (operands.length !== output.length) {
    throw new QueryError(
      "DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH",
      `The two sides of IN have ${operands.length} and ${output.length} columns.`,
    );
  }
  const types = operands.map((operand, index) => {
    const { dataType } = output[index];
    const common = widerCommonType([requireOrderable(operand).dataType, dataType], settings);
    if (common !== undefined) return common;
    throw new QueryError(
      "DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH",
      `IN cannot compare ${operand.sql()}, of type ${typeSql(operand.dataType)}, with ${typeSql(dataType)}.`,
    );
  });
  return new Subquery(
    "in",
    withTypes(plan, types, settings),
    operands.map((operand, index) => castTo(operand, types[index], settings)),
  );
}
