import { not as negate } from "../../../codegen/code.js";
import { connective } from "../../../codegen/logic.js";
import { AS_BOOLEAN, type Operand, present } from "../../../codegen/operand.js";
import type { Value } from "../../../runtime/values.js";
import { BOOLEAN } from "../../types/data-type.js";
import type { CodegenContext } from "../codegen-context.js";
import { scalar } from "../declaration.js";
import { Expression, type Printer, type Row } from "../expression.js";
import { FALSE_LITERAL, TRUE_LITERAL } from "../literal.js";

/** AND or OR over any number of BOOLEAN operands, so that a long chain makes no deep tree. */
abstract class Connective extends Expression {
  readonly dataType = BOOLEAN;
  readonly nullable: boolean;
  /** The operand value that settles the result. */
  protected abstract readonly decisive: boolean;

  constructor(readonly children: readonly Expression[]) {
    super();
    this.nullable = children.some((child) => child.nullable);
  }

  eval(row: Row): Value {
    let sawNull = false;
    for (const child of this.children) {
      const value = child.eval(row);
      if (value === this.decisive) return value;
      sawNull ||= value === null;
    }
    return sawNull ? null : !this.decisive;
  }

  doGenCode(context: CodegenContext): Operand {
    const inputs = this.children.map((child) => () => context.generate(child));
    return connective(context.builder, inputs, this.decisive);
  }

  protected get identity(): string {
    return this.decisive ? "OR" : "AND";
  }

  format(print: Printer): string {
    return this.children.map(print).reduce((left, right) => `(${left} ${this.identity} ${right})`);
  }
}

export class And extends Connective {
  protected readonly decisive = false;

  withChildren(children: readonly Expression[]): Expression {
    return new And(children);
  }
}

export class Or extends Connective {
  protected readonly decisive = true;

  withChildren(children: readonly Expression[]): Expression {
    return new Or(children);
  }
}

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (condition === undefined) return [];
  return condition instanceof And ? condition.children.flatMap(conjunctsOf) : [condition];
}

export function disjunctsOf(condition: Expression): Expression[] {
  return condition instanceof Or ? condition.children.flatMap(disjunctsOf) : [condition];
}

export function andOf(conditions: readonly Expression[]): Expression {
  return conditions.length > 1 ? new And(conditions.flatMap(conjunctsOf)) : (conditions[0] ?? TRUE_LITERAL);
}

export function orOf(conditions: readonly Expression[]): Expression {
  return conditions.length > 1 ? new Or(conditions.flatMap(disjunctsOf)) : (conditions[0] ?? FALSE_LITERAL);
}

export const not = scalar({
  name: "not",
  aliases: ["!"],
  doc: "The opposite of a condition; NULL stays NULL.",
  examples: [["NOT (1 > 2)", "true"]],
  parameters: { condition: BOOLEAN },
  format: ([condition]) => `(NOT ${condition})`,
  returns: BOOLEAN,
  evaluate: (condition: boolean) => !condition,
  generate: ({ operands: [condition] }) => present(negate(condition.value), AS_BOOLEAN),
});
