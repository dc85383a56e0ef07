import { type Shift, shiftBits } from "../../../codegen/bitwise.js";
import { scalar, type ScalarDeclaration, type Signature } from "../../expressions/declaration.js";
import { oneOf } from "../../expressions/parameters.js";
import { INT, LONG } from "../../types/data-type.js";

interface ShiftSpec extends Pick<Signature, "name" | "doc" | "examples"> {
  readonly symbol: string;
  readonly shift: Shift;
  readonly onInt: (value: number, count: number) => number;
  readonly onLong: (value: bigint, places: bigint) => bigint;
}

function shiftFunction({ symbol, shift, onInt, onLong, ...signature }: ShiftSpec): ScalarDeclaration {
  const evaluateLong = (value: bigint, count: number): bigint =>
    BigInt.asIntN(64, onLong(value, BigInt(count & 63)));
  return scalar({
    ...signature,
    aliases: [symbol],
    parameters: { value: oneOf(INT, LONG), count: INT },
    format: ([value, count], name) =>
      name === symbol ? `(${value} ${symbol} ${count})` : `${name}(${value}, ${count})`,
    bind: ({ types: [type] }) => ({
      returns: type,
      evaluate: type.kind === "long" ? evaluateLong : onInt,
      generate: ({ builder, operands: [value, count] }) =>
        shiftBits(builder, shift, type.kind === "long" ? 64 : 32, value, count),
    }),
  });
}

export const shiftLeft = shiftFunction({
  name: "shiftleft",
  symbol: "<<",
  doc: "Shifts an INT or BIGINT left. Only the low 5 or 6 bits of the count are used.",
  examples: [["shiftleft(3, 4), 1 << 33", "48\t2"]],
  shift: "left",
  onInt: (value, count) => value << count,
  onLong: (value, places) => value << places,
});

export const shiftRight = shiftFunction({
  name: "shiftright",
  symbol: ">>",
  doc: "Shifts an INT or BIGINT right, keeping its sign.",
  examples: [["shiftright(-48, 4)", "-3"]],
  shift: "right",
  onInt: (value, count) => value >> count,
  onLong: (value, places) => value >> places,
});

export const shiftRightUnsigned = shiftFunction({
  name: "shiftrightunsigned",
  symbol: ">>>",
  doc: "Shifts an INT or BIGINT right, filling with zeros.",
  examples: [["shiftrightunsigned(-1, 28)", "15"]],
  shift: "rightUnsigned",
  onInt: (value, count) => (value >>> count) | 0,
  onLong: (value, places) => BigInt.asUintN(64, value) >> places,
});
