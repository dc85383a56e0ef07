/** The pieces of syntax that the DataFrame API and the Connect client build most. */
import type { Value } from "../../runtime/values.js";
import type { Attribute } from "../expressions/attribute.js";
import type { CallSyntax, ExpressionSyntax, QuerySyntax, SelectSyntax } from "./syntax.js";
import type { DataType } from "../types/data-type.js";

export type CallModifiers = Pick<CallSyntax, "distinct" | "ignoreNulls" | "seed" | "declaration">;

export const STAR: ExpressionSyntax = { kind: "star", qualifier: [] };

/** A hint that only a verb can give. The first argument is the number of partitions, or NULL to leave it to the cluster. */
export const PARTITION_HINTS = { repartition: "repartition()", coalesce: "coalesce()" };

export function literalSyntax(value: Value, type: DataType): ExpressionSyntax {
  return { kind: "literal", value, type };
}

export function callOf(name: string, args: readonly ExpressionSyntax[]): CallSyntax {
  return { kind: "call", name, args };
}

export function castOf(operand: ExpressionSyntax, type: DataType, isTry = false): ExpressionSyntax {
  return { kind: "cast", operand, type, isTry };
}

/** This very column, even where another has its name. */
export function referenceTo({ name, id }: Attribute): ExpressionSyntax {
  return { kind: "name", parts: [name], attributeId: id };
}

export function withoutAlias(expression: ExpressionSyntax): ExpressionSyntax {
  return expression.kind === "alias" ? expression.operand : expression;
}

export function named(expression: ExpressionSyntax, name: string): ExpressionSyntax {
  return { kind: "alias", operand: withoutAlias(expression), names: [name] };
}

export function selectFrom(from: QuerySyntax, clauses: Partial<SelectSyntax>): QuerySyntax {
  return { kind: "select", hints: [], distinct: false, items: [STAR], from, ...clauses };
}

let lambdaParameterCount = 0;

/** Parameter names that no enclosing lambda has, so that an inner one hides nothing. */
export function freshParameters(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${"xyz"[index] ?? "v"}_${++lambdaParameterCount}`);
}

export function lambdaOf(
  arity: number,
  body: (parameters: ExpressionSyntax[]) => ExpressionSyntax,
): ExpressionSyntax {
  const parameters = freshParameters(arity);
  return {
    kind: "lambda",
    parameters,
    body: body(parameters.map((name) => ({ kind: "name", parts: [name] }))),
  };
}
