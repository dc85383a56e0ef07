import { QueryError } from "../../../runtime/errors.js";
import { INT_MAX } from "../../../runtime/values.js";
import { EMPTY_ROW } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { Filter, Limit } from "../../plans/operators.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { DOUBLE } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import { callBuiltIn, seedLiteral } from "../expressions/built-ins.js";
import { Resolver } from "../expressions/resolver.js";
import { passThrough, type Resolved } from "../resolved.js";
import { countsAsConstant } from "../../expressions/constants.js";

export function resolveLimit(syntax: QueryOf<"limit">, context: QueryContext): Resolved {
  const input = context.resolveQuery(syntax.input, context);
  const resolver = new Resolver(context, input.scope);
  const limit = syntax.limit === undefined ? Infinity : rowCount(syntax.limit, "LIMIT", resolver);
  const offset = syntax.offset === undefined ? 0 : rowCount(syntax.offset, "OFFSET", resolver);
  if (limit !== Infinity && limit + offset > INT_MAX) {
    throw new QueryError(
      "SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT",
      `LIMIT ${limit} and OFFSET ${offset} add up to more than ${INT_MAX}.`,
    );
  }
  if (limit === Infinity && offset === 0) return input;
  return passThrough(input, (child) => new Limit(limit, offset, child));
}

function rowCount(syntax: ExpressionSyntax, clause: string, resolver: Resolver): number {
  return at(syntax, () => {
    const count = resolver.resolve(syntax);
    const invalid = (subclass: string, fault: string): QueryError =>
      new QueryError(`INVALID_LIMIT_LIKE_EXPRESSION.${subclass}`, `${clause} ${count.sql()} ${fault}.`);
    if (!countsAsConstant(count)) throw invalid("IS_UNFOLDABLE", "is not a constant");
    if (count.dataType.kind !== "int") {
      throw invalid("DATA_TYPE", `must be INT, not ${typeSql(count.dataType)}`);
    }
    const value = count.eval(EMPTY_ROW);
    if (value === null) throw invalid("IS_NULL", "is NULL");
    if (Number(value) < 0) throw invalid("IS_NEGATIVE", "is negative");
    return Number(value);
  });
}

export function resolveSample(syntax: QueryOf<"sample">, context: QueryContext): Resolved {
  const { fraction, seed } = syntax;
  const { settings } = context;
  if (!(fraction >= 0 && fraction <= 1)) {
    throw new QueryError(
      "INVALID_FRACTION_OF_SAMPLE",
      `A sample's fraction must be from 0 to 1, not ${fraction}.`,
    );
  }
  const input = context.resolveQuery(syntax.input, context);
  const draw = callBuiltIn("rand", [seedLiteral(seed)], settings);
  const isKept = callBuiltIn("<", [draw, new Literal(fraction, DOUBLE)], settings);
  return passThrough(input, (child) => new Filter(isKept, child));
}
