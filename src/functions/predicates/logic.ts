import { not as negate } from "../../../codegen/code.js";
import { connective } from "../../../codegen/logic.js";
import { AS_BOOLEAN, type Operand, present } from "../../../codegen/operand.js";
import type { Value } from "../../../runtime/values.js";
import type { CodegenContext } from "../../expressions/codegen-context.js";
import { scalar } from "../../expressions/declaration.js";
import { Expression, type InternalRow, type Printer } from "../../expressions/expression.js";
import { FALSE_LITERAL, TRUE_LITERAL } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import { BOOLEAN } from "../../types/data-type.js";

/** AND or OR over any number of BOOLEAN operands, so that a long chain makes no deep tree. */
abstract class Connective extends Expression {
  readonly dataType = BOOLEAN;
  readonly nullable: boolean;

  constructor(
    children: readonly Expression[],
    /** The operand value that settles the result. */
    private readonly decisive: boolean,
  ) {
    super(children, decisive ? Pattern.Predicate | Pattern.Or : Pattern.Predicate);
    this.nullable = children.some((child) => child.nullable);
  }

  eval(row: InternalRow): Value {
    let sawNull = false;
    for (let index = 0; index < this.children.length; index++) {
      const value = this.children[index].eval(row);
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
  constructor(children: readonly Expression[]) {
    super(children, false);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new And(children);
  }
}

export class Or extends Connective {
  constructor(children: readonly Expression[]) {
    super(children, true);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new Or(children);
  }
}

/** Adds the expressions to `operands`, with those of this kind replaced by their own operands. */
function flatten(
  kind: typeof And | typeof Or,
  expressions: readonly Expression[],
  operands: Expression[] = [],
): Expression[] {
  for (let index = 0; index < expressions.length; index++) {
    const expression = expressions[index];
    if (expression instanceof kind) flatten(kind, expression.children, operands);
    else operands.push(expression);
  }
  return operands;
}

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (condition === undefined) return [];
  return condition instanceof And ? flatten(And, condition.children) : [condition];
}

export function disjunctsOf(condition: Expression): Expression[] {
  return condition instanceof Or ? flatten(Or, condition.children) : [condition];
}

export function andOf(conditions: readonly Expression[]): Expression {
  return conditions.length > 1 ? new And(flatten(And, conditions)) : (conditions[0] ?? TRUE_LITERAL);
}

export function orOf(conditions: readonly Expression[]): Expression {
  return conditions.length > 1 ? new Or(flatten(Or, conditions)) : (conditions[0] ?? FALSE_LITERAL);
}

export const not = scalar({
  name: "not",
  fails: "never",
  aliases: ["!"],
  doc: "The opposite of a condition; NULL stays NULL.",
  examples: [["NOT (1 > 2)", "true"]],
  parameters: { condition: BOOLEAN },
  format: ([condition]) => `(NOT ${condition})`,
  returns: BOOLEAN,
  evaluate: (condition: boolean) => !condition,
  generate: ({ operands: [condition] }) => present(negate(condition.value), AS_BOOLEAN),
});
