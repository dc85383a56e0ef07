import { highBits, lowBits } from "../../../codegen/bitwise.js";
import { choose, code, term } from "../../../codegen/code.js";
import { fromNumber, isOutside, rangeOf } from "../../../codegen/integers.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { asInteger, isInt32, type Operand, present } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { BOOLEAN, BYTE, INT } from "../../types/data-type.js";
import { bitWidthOf } from "../../types/type-traits.js";
import { type InlineSite, scalar } from "../../expressions/declaration.js";
import { exactly, INTEGRAL, oneOf } from "../../expressions/parameters.js";

const ONE_BIT = asInteger({ min: 0n, max: 1n });

export const bitGet = scalar({
  name: "bit_get",
  aliases: ["getbit"],
  doc: "The bit of an integer at a position, counted from 0 at the least significant end.",
  examples: [["bit_get(6, 0), bit_get(6, 2)", "0\t1"]],
  parameters: { value: exactly(INTEGRAL), position: INT },
  bind: ({ name, types }) => {
    const width = bitWidthOf(types[0]);
    return {
      returns: BYTE,
      evaluate: (value: number | bigint, position: number) => {
        if (position >= 0 && position < width) return Number((BigInt(value) >> BigInt(position)) & 1n);
        throw new QueryError(
          "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
          `The position of \`${name}\` must be from 0 to ${width - 1}, not ${position}.`,
        );
      },
      generate: ({ builder, operands, failWhen }) => {
        const [value, position] = reusableOperands(builder, operands);
        failWhen(isOutside(position, { min: 0n, max: BigInt(width - 1) }), [value, position]);
        const isInLowWord = width <= 32 || rangeOf(position).max < 32n;
        const word = isInLowWord
          ? lowBits(value)
          : choose(term`${position.value} < 32`, lowBits(value), highBits(value));
        return present(term`${word} >> ${position.value} & 1`, ONE_BIT);
      },
    };
  },
});

function generateBitCount({ builder, operands }: InlineSite): Operand {
  if (operands[0].representation.kind === "boolean") {
    return present(term`${operands[0].value} ? 1 : 0`, ONE_BIT);
  }
  const [value] = reusableOperands(builder, operands);
  const range = { min: 0n, max: 64n };
  const low = code`runtime.bitCount(${lowBits(value)})`;
  if (!isInt32(value.representation)) {
    return fromNumber(term`${low} + runtime.bitCount(${highBits(value)})`, range);
  }
  return fromNumber(rangeOf(value).min >= 0n ? low : term`${low} + (${highBits(value)} & 32)`, range);
}

export const bitCount = scalar({
  name: "bit_count",
  doc: "How many bits are set in an integer, once it is sign-extended to 64 bits.",
  examples: [["bit_count(7), bit_count(-1Y)", "3\t64"]],
  parameters: { value: exactly(oneOf(INTEGRAL, BOOLEAN)) },
  returns: INT,
  evaluate: (value: number | bigint | boolean) =>
    BigInt.asUintN(64, BigInt(value)).toString(2).replaceAll("0", "").length,
  generate: generateBitCount,
});
