import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, join } from "../../../codegen/code.js";
import { AS_OBJECT, type Operand, present, toExactOrNull } from "../../../codegen/operand.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";

/** An array literal of the operands' exact values. */
export function inlineArray(
  builder: CodeBuilder,
  operands: readonly Operand[],
  types: readonly DataType[],
): Operand {
  const values = operands.map((operand, index) => toExactOrNull(builder, operand, valueKindOf(types[index])));
  return present(builder.constant("items", code`[${join(values)}]`), AS_OBJECT);
}
