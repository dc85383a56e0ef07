import { type BitOperator, combineBits, invertBits } from "../../../codegen/bitwise.js";
import { QueryError } from "../../../runtime/errors.js";
import { scalar, type ScalarDeclaration } from "../../expressions/declaration.js";
import { exactly, INTEGRAL } from "../../expressions/parameters.js";
import { isIntegral, typeSql } from "../../types/type-traits.js";
import { coerceBinaryOperands } from "../coercion/operands.js";

/** JavaScript's operators take two numbers or two bigints alike, and keep a narrow value narrow. */
export const BIT_OPERATIONS: Readonly<Record<BitOperator, (left: number, right: number) => number>> = {
  and: (left, right) => left & right,
  or: (left, right) => left | right,
  xor: (left, right) => left ^ right,
};

function bitOperator(symbol: string, operator: BitOperator, doc: string, example: string): ScalarDeclaration {
  return scalar({
    name: symbol,
    fails: "never",
    doc,
    examples: [[`12 ${symbol} 10`, example]],
    commutes: "associative",
    parameters: { left: INTEGRAL, right: INTEGRAL },
    coerce: ([left, right], settings) => {
      const operands = coerceBinaryOperands(left, right, settings, symbol);
      const { dataType } = operands[0];
      if (isIntegral(dataType) || dataType.kind === "null") return operands;
      throw new QueryError(
        "DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE",
        `\`${symbol}\` takes integers, not ${typeSql(dataType)}.`,
      );
    },
    format: ([left, right]) => `(${left} ${symbol} ${right})`,
    bind: ({ types }) => ({
      returns: types[0],
      evaluate: BIT_OPERATIONS[operator],
      generate: ({ operands: [left, right] }) => combineBits(operator, left, right),
    }),
  });
}

export const bitwiseAnd = bitOperator("&", "and", "The bits that are set in both integers.", "8");
export const bitwiseOr = bitOperator("|", "or", "The bits that are set in either integer.", "14");
export const bitwiseXor = bitOperator(
  "^",
  "xor",
  "The bits that are set in exactly one of two integers.",
  "6",
);

export const bitwiseNot = scalar({
  name: "~",
  fails: "never",
  doc: "An integer with every bit flipped, in its own type.",
  examples: [["~12Y", "-13"]],
  parameters: { value: exactly(INTEGRAL) },
  format: ([value]) => `~${value}`,
  bind: ({ types }) => ({
    returns: types[0],
    evaluate: (value: number | bigint) => ~value,
    generate: ({ operands: [value] }) => invertBits(value),
  }),
});
