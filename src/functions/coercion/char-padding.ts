/** A CHAR(n) column is stored padded with spaces, so what it is compared with is padded to match. */
import { StringType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { Attribute } from "../../expressions/attribute.js";
import { castTo } from "../casts/cast.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";

/** Brings CHAR columns and constants to one length. Any other operand leaves them all as they are. */
export function padCharOperands(operands: readonly Expression[], settings: Settings): readonly Expression[] {
  if (operands.every((operand) => paddedLengthOf(operand) === undefined)) return operands;
  const lengths = operands.map((operand) => paddedLengthOf(operand) ?? constantLengthOf(operand));
  if (!lengths.every((length) => length !== undefined)) return operands;

  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const padded = new StringType({ kind: "char", length: longest });
  return operands.map((operand, index) =>
    lengths[index] < longest ? castTo(operand, padded, settings) : operand,
  );
}

function paddedLengthOf(operand: Expression): number | undefined {
  return operand instanceof Attribute && operand.dataType.kind === "string"
    ? operand.dataType.paddedTo
    : undefined;
}

function constantLengthOf(operand: Expression): number | undefined {
  const { kind } = operand.dataType;
  if (!operand.foldable || (kind !== "string" && kind !== "null")) return undefined;
  return [...((operand.eval(EMPTY_ROW) ?? "") as string)].length;
}
