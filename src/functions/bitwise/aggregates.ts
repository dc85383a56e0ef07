import type { BitOperator } from "../../../codegen/bitwise.js";
import { aggregate, type AggregateDeclaration, type Aggregator } from "../../expressions/declaration.js";
import { exactly, INTEGRAL } from "../../expressions/parameters.js";
import { BIT_OPERATIONS } from "./operators.js";

function bitAggregate(operator: BitOperator, example: string): AggregateDeclaration {
  const combine = (state: number | null, value: number | null): number | null =>
    state === null || value === null ? (state ?? value) : BIT_OPERATIONS[operator](state, value);
  return aggregate({
    name: `bit_${operator}`,
    doc: `The bitwise ${operator.toUpperCase()} of the integers that are not NULL.`,
    examples: [[`bit_${operator}(x) FROM VALUES (12), (10), (NULL) AS t(x)`, example]],
    parameters: { value: exactly(INTEGRAL) },
    bind: ({ types }): Aggregator<number | null> => ({
      returns: types[0],
      nullable: true,
      inline: operator,
      initial: () => null,
      update: combine,
      merge: combine,
      result: (state) => state,
    }),
  });
}

export const bitAnd = bitAggregate("and", "8");
export const bitOr = bitAggregate("or", "14");
export const bitXor = bitAggregate("xor", "6");
