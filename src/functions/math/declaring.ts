/** What the declarations of math functions share. */
import { code, join } from "../../../codegen/code.js";
import { AS_FLOAT, present } from "../../../codegen/operand.js";
import { DOUBLE } from "../../types/data-type.js";
import type { Implementation } from "../../expressions/declaration.js";

/** Spark spells these in capitals in column names, but keeps an alias as it is. */
export function capitalized(ownName: string): (args: readonly string[], name: string) => string {
  return (args, name) => `${name === ownName ? name.toUpperCase() : name}(${args.join(", ")})`;
}

/**
 * A function on doubles that cannot fail, so generated code calls it in the middle of an expression.
 * It never gives NULL either: `nullable` is only what Spark's schemas say.
 */
export function total(evaluate: (x: number, y: number) => number, nullable: boolean): Implementation {
  return {
    returns: DOUBLE,
    nullable,
    evaluate,
    helpers: { compute: evaluate },
    generate: ({ helper, operands }) =>
      present(code`${helper("compute")}(${join(operands.map((operand) => operand.value))})`, AS_FLOAT),
  };
}
