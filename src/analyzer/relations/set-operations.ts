import { QueryError } from "../../../runtime/errors.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import { castTo } from "../../functions/casts/cast.js";
import { childNullability, withChildTypes } from "../../functions/casts/rules.js";
import { sameShape, widerCommonType } from "../../functions/coercion/common-type.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Project } from "../../plans/operators.js";
import { SetOperation, Union } from "../../plans/set-operations.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf, containsType, isNested, sameType, typeSql } from "../../types/type-traits.js";
import type { QueryContext, QueryOf } from "../context.js";
import { type Resolved, visiblePlan } from "../resolved.js";
import { Scope } from "../scope.js";

export function resolveSetOperation(syntax: QueryOf<"setOperation">, context: QueryContext): Resolved {
  const { operator, all } = syntax;
  const [first, ...rest] = syntax.inputs.map((input) => context.resolveQuery(input, context));
  const plans = [first, ...rest].map(visiblePlan);
  const types = commonTypes(plans, operator.toUpperCase(), context.settings);
  const inputs = plans.map((input) => withTypes(input, types, context.settings));
  const plan =
    operator === "union" ? unionOf(inputs, types) : new SetOperation(operator, all, inputs[0], inputs[1]);
  if (operator !== "union") requireComparable(plan.output);

  const newIds = new Map(first.scope.attributes.map(({ id }, index) => [id, plan.output[index].id]));
  const columns = first.scope.columns.map(({ attribute, qualifier, repeats, formerIds = [] }, index) => ({
    attribute: plan.output[index].withName(attribute.name),
    qualifier,
    repeats: repeats && newIds.get(repeats),
    formerIds: [...formerIds, attribute.id],
  }));
  const scope = new Scope(columns);
  return { plan: operator === "union" && !all ? distinctRows({ plan, scope }) : plan, scope };
}

export function distinctRows({ plan, scope }: Resolved): LogicalPlan {
  const { attributes } = scope;
  requireComparable(attributes);
  return new Aggregate(attributes, [], plan);
}

export function requireComparable(attributes: readonly Attribute[]): void {
  const column = attributes.find(({ dataType }) => containsType(dataType, ({ kind }) => kind === "map"));
  if (column === undefined) return;
  throw new QueryError(
    "UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE",
    `Rows cannot be compared, since \`${column.name}\` is ${typeSql(column.dataType)}.`,
  );
}

function unionOf(inputs: readonly LogicalPlan[], types: readonly DataType[]): LogicalPlan {
  const output = inputs[0].output.map(({ name }, index) => {
    const nullable = inputs.some((input) => input.output[index].nullable);
    return new Attribute(name, types[index], nullable);
  });
  // Flat, so that a long chain of DataFrame unions does not make a deep plan.
  const [first, ...rest] = inputs.map((input) => (input.kind === "union" ? input.children : [input]));
  return new Union(first.concat(rest.flat()), output);
}

function commonTypes(inputs: readonly LogicalPlan[], operator: string, settings: Settings): DataType[] {
  const [{ output: first }] = inputs;
  inputs.forEach(({ output }, index) => {
    if (output.length === first.length) return;
    throw new QueryError(
      "NUM_COLUMNS_MISMATCH",
      `Input 1 of ${operator} has ${first.length} columns, but input ${index + 1} has ${output.length}.`,
    );
  });
  return first.map((_, position) =>
    inputs
      .map(({ output }) => output[position].dataType)
      .reduce((earlier, type): DataType => {
        const common = widerCommonType([earlier, withFieldNamesOf(earlier, type)], settings);
        if (common !== undefined) return common;
        throw new QueryError(
          "INCOMPATIBLE_COLUMN_TYPE",
          `Column ${position + 1} of ${operator} cannot be both ${typeSql(earlier)} and ${typeSql(type)}.`,
        );
      }),
  );
}

/** Structs that differ only in the names of their fields take those of the first input. */
function withFieldNamesOf(model: DataType, type: DataType): DataType {
  if (!isNested(model) || !sameShape(model, type)) return type;
  const children = childTypesOf(model).map((child, index) =>
    withFieldNamesOf(child, childTypesOf(type)[index]),
  );
  return withChildTypes(model, children, childNullability(type));
}

/** The plan with its columns cast to these types. */
export function withTypes(plan: LogicalPlan, types: readonly DataType[], settings: Settings): LogicalPlan {
  const columns = plan.output.map((column, index) => {
    const cast = sameType(column.dataType, types[index]) ? column : castTo(column, types[index], settings);
    return cast === column ? column : new Alias(cast, column.name);
  });
  return columns.some((column) => column instanceof Alias) ? new Project(columns, plan) : plan;
}
