/** Structs that a stage computes. Their fields stay in variables, and an array is made only where one is asked for. */
import type { ValueKind } from "../runtime/values.js";
import type { CodeBuilder } from "./builder.js";
import { code, FALSE, join, TRUE } from "./code.js";
import { AS_OBJECT, declareFor, type Fields, type Operand, toExactOrNull } from "./operand.js";

/** The fields must be cheap to repeat. */
export function structOf(
  builder: CodeBuilder,
  operands: readonly Operand[],
  kinds: readonly ValueKind[],
): Operand {
  const values = operands.map((operand, index) => toExactOrNull(builder, operand, kinds[index]));
  return {
    value: code`[${join(values)}]`,
    isNull: FALSE,
    representation: AS_OBJECT,
    fields: { operands, kinds },
  };
}

/** Variables that carry an operand out of the block that computes it. */
export interface Carrier {
  readonly operand: Operand;
  assign(operand: Operand): void;
}

/** For operands that are held as `model` is, or can be converted to that. It starts as NULL, if the model can be. */
export function carrierLike(builder: CodeBuilder, model: Operand): Carrier {
  const { operand, assign } =
    model.fields === undefined ? plainCarrier(builder, model) : structCarrier(builder, model.fields);
  if (model.isNull === FALSE) return { operand, assign };
  const isNull = builder.mutable("valueIsNull", TRUE);
  return {
    operand: { ...operand, isNull },
    assign(source) {
      assign(source);
      builder.emit(code`${isNull} = ${source.isNull};`);
    },
  };
}

function plainCarrier(builder: CodeBuilder, model: Operand): Carrier {
  const { representation } = model;
  const { value, assign } = declareFor(builder, "value", [model], representation);
  return { operand: { value, isNull: FALSE, representation }, assign };
}

function structCarrier(builder: CodeBuilder, { operands, kinds }: Fields): Carrier {
  const carriers = operands.map((field) => carrierLike(builder, field));
  const variables = carriers.map(({ operand }) => operand);
  return {
    operand: structOf(builder, variables, kinds),
    assign: ({ fields }) =>
      (fields as Fields).operands.forEach((field, index) => carriers[index].assign(field)),
  };
}
