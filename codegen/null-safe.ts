import type { Captured, CodeBuilder } from "./builder.js";
import { anyOf, FALSE, not } from "./code.js";
import { AS_VIEW, binaryInView, named, type Operand } from "./operand.js";
import { carrierLike } from "./structs.js";

/**
 * Generates an operation that is NULL when any input is. `operate` sees inputs that are not NULL.
 * Once an input is NULL, neither the later inputs nor the operation run, so they raise no error. Code
 * that is a plain expression cannot raise one anyway, and is left without a branch.
 */
export function nullSafe(
  builder: CodeBuilder,
  inputs: readonly (() => Operand)[],
  operate: (operands: readonly Operand[]) => Operand,
): Operand {
  const operands: Operand[] = [];

  const continueFrom = (start: number): Operand => {
    for (let index = start; index < inputs.length; index++) {
      const operand = inputs[index]();
      operands.push({ ...operand, isNull: FALSE });
      if (operand.isNull !== FALSE) {
        const rest = builder.capture(() => continueFrom(index + 1));
        return unlessNull(builder, operand, rest);
      }
    }
    return operate(operands);
  };
  return continueFrom(0);
}

function unlessNull(
  builder: CodeBuilder,
  input: Operand,
  { statements, result }: Captured<Operand>,
): Operand {
  if (statements.length === 0) {
    return { ...result, isNull: anyOf([input.isNull, result.isNull]) };
  }
  if (result.asView !== undefined && !result.value.isAtomic) {
    const view = { value: result.asView(), isNull: result.isNull, representation: AS_VIEW };
    return binaryInView(unlessNull(builder, input, { statements, result: view }));
  }
  const { operand, assign } = carrierLike(builder, result);
  builder.when(not(input.isNull), () => {
    builder.emit(...statements);
    assign(result);
  });
  return result.isNull === FALSE ? { ...operand, isNull: input.isNull } : operand;
}

/** Names every operand, for an operation that mentions its inputs more than once. */
export function reusableOperands(builder: CodeBuilder, operands: readonly Operand[]): Operand[] {
  return operands.map((operand) => named(builder, "value", operand));
}
