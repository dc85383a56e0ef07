import { allOf, anyOf, choose, not, TRUE } from "../../../codegen/code.js";
import { generateLess } from "../../../codegen/comparison.js";
import { select } from "../../../codegen/integers.js";
import {
  commonRepresentation,
  convert,
  named,
  type Operand,
  present,
  staysInWords,
} from "../../../codegen/operand.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { type InlineSite, scalar, type ScalarDeclaration } from "../../expressions/declaration.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { coerceToCommonType, widerTypeWithoutStringPromotion } from "../coercion/common-type.js";
import { requireOrderable } from "../predicates/comparisons.js";

function generateExtreme({ builder, operands }: InlineSite, isGreatest: boolean): Operand {
  return operands
    .map((operand) => named(builder, "candidate", operand))
    .reduce((best, next) => {
      const representation = commonRepresentation([best, next]);
      const isBetter = isGreatest
        ? generateLess(builder, best, next, false)
        : generateLess(builder, next, best, false);
      const takesNext = anyOf([best.isNull, allOf([not(next.isNull), isBetter])]);
      const isNull = allOf([best.isNull, next.isNull]);
      const value =
        staysInWords([best, next], representation) && ![best.isNull, next.isNull].includes(TRUE)
          ? select(builder, takesNext, next, best)
          : present(
              choose(
                takesNext,
                convert(builder, next, representation),
                convert(builder, best, representation),
              ),
              representation,
            );
      return named(builder, "best", { ...value, isNull });
    });
}

function extreme(name: "greatest" | "least", example: string): ScalarDeclaration {
  const sign = name === "greatest" ? 1 : -1;
  return scalar({
    name,
    doc: `The ${name} of the arguments that are not NULL.`,
    examples: [[`${name}(4, NULL, 9, 2)`, example]],
    commutes: "associative",
    parameters: { first: ANY, second: ANY, rest: repeated(ANY) },
    coerce: (args, settings) => coerceToCommonType(args, settings, name, widerTypeWithoutStringPromotion),
    bind: ({ types, nullables }) => {
      requireOrderable(types[0], name);
      return {
        returns: types[0],
        acceptsNulls: true,
        nullable: nullables.every((nullable) => nullable),
        evaluate: (...values: Value[]) =>
          values.reduce((best, next) =>
            best === null || (next !== null && sign * compareValues(next, best) > 0) ? next : best,
          ),
        generate: (site) => generateExtreme(site, sign > 0),
      };
    },
  });
}

export const greatest = extreme("greatest", "9");
export const least = extreme("least", "2");
