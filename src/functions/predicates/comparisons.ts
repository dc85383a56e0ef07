import { allOf, anyOf, not } from "../../../codegen/code.js";
import { generateEqual, generateLess } from "../../../codegen/comparison.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { AS_BOOLEAN, present } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { compareValues, valuesEqual } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import {
  type CallSite,
  type Implementation,
  rewritten,
  scalar,
  type ScalarDeclaration,
} from "../../expressions/declaration.js";
import { ANY } from "../../expressions/parameters.js";
import { BOOLEAN, type DataType } from "../../types/data-type.js";
import { isOrderable, typeSql } from "../../types/type-traits.js";
import { padCharOperands } from "../coercion/char-padding.js";
import { coerceComparison } from "../coercion/operands.js";
import { callFunction } from "../resolve-call.js";

export function requireOrderable(type: DataType, name: string): void {
  if (isOrderable(type)) return;
  throw new QueryError(
    "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
    `\`${name}\` cannot compare ${typeSql(type)} values.`,
  );
}

const COMPARISON: Pick<ScalarDeclaration, "parameters" | "coerce" | "format" | "fails"> = {
  fails: "never",
  parameters: { left: ANY, right: ANY },
  coerce: (args, settings, name) => {
    const padded = padCharOperands(args, settings);
    const operands = coerceComparison(padded[0], padded[1], settings, name);
    requireOrderable(operands[0].dataType, name);
    return operands;
  },
  format: ([left, right], name) => `(${left} ${name === "==" ? "=" : name} ${right})`,
};

function bindEquality({ types }: CallSite): Implementation {
  return {
    returns: BOOLEAN,
    evaluate: valuesEqual,
    generate: ({ builder, operands: [left, right] }) =>
      present(generateEqual(builder, left, right, types[0].kind === "string"), AS_BOOLEAN),
  };
}

export const equal = scalar({
  ...COMPARISON,
  name: "=",
  aliases: ["=="],
  doc: "Whether two values are equal. NaN equals NaN.",
  examples: [["2 = 2.0, 'a' = NULL", "true\tNULL"]],
  commutes: "pairwise",
  bind: bindEquality,
});

export const nullSafeEqual = scalar({
  ...COMPARISON,
  name: "<=>",
  doc: "Like `=`, but never NULL: NULL equals NULL and nothing else.",
  examples: [["NULL <=> NULL, 1 <=> NULL", "true\tfalse"]],
  commutes: "pairwise",
  bind: ({ types }) => ({
    returns: BOOLEAN,
    acceptsNulls: true,
    evaluate: valuesEqual,
    generate: ({ builder, operands }) => {
      const [left, right] = reusableOperands(builder, operands);
      const areEqual = generateEqual(builder, left, right, types[0].kind === "string");
      const bothNull = allOf([left.isNull, right.isNull]);
      return present(anyOf([bothNull, allOf([not(left.isNull), not(right.isNull), areEqual])]), AS_BOOLEAN);
    },
  }),
});

function inequality(name: "<" | "<=" | ">" | ">=", relation: string, example: string): ScalarDeclaration {
  const isLess = name.startsWith("<");
  const orEqual = name.endsWith("=");
  return scalar({
    ...COMPARISON,
    name,
    doc: `Whether the left value is ${relation} the right one.`,
    examples: [[`1 ${name} 2, 2 ${name} 2`, example]],
    returns: BOOLEAN,
    evaluate: (left: Value, right: Value) => {
      const order = compareValues(left, right);
      return order === 0 ? orEqual : order < 0 === isLess;
    },
    generate: ({ builder, operands: [left, right] }) => {
      const [smaller, larger] = isLess ? [left, right] : [right, left];
      return present(generateLess(builder, smaller, larger, orEqual), AS_BOOLEAN);
    },
  });
}

export const lessThan = inequality("<", "below", "true\tfalse");
export const lessOrEqual = inequality("<=", "at most", "true\ttrue");
export const greaterThan = inequality(">", "above", "false\tfalse");
export const greaterOrEqual = inequality(">=", "at least", "false\ttrue");

export const INEQUALITIES = [lessThan, lessOrEqual, greaterThan, greaterOrEqual];

export const equalNull = rewritten({
  name: "equal_null",
  doc: "The same as `left <=> right`.",
  examples: [["equal_null(NULL, NULL)", "true"]],
  foldsLate: true,
  parameters: { left: ANY, right: ANY },
  rewrite: (args, settings) => callFunction(nullSafeEqual, args, settings),
});
