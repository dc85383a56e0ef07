import { type Branch, firstMatch } from "../../../codegen/branches.js";
import { FALSE, not } from "../../../codegen/code.js";
import type { Operand } from "../../../codegen/operand.js";
import type { Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import type { CodegenContext } from "../../expressions/codegen-context.js";
import { Expression, type Printer, type InternalRow } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { mergedTypeOf } from "./merged-type.js";

/** The first of its operands, all of one type, that is not NULL. The later ones are not evaluated. */
export class Coalesce extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(children: readonly Expression[]) {
    super(children, Pattern.Conditional);
    this.dataType = mergedTypeOf(children);
    this.nullable = children.every((child) => child.nullable);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new Coalesce(children);
  }

  eval(row: InternalRow): Value {
    for (const child of this.children) {
      const value = child.eval(row);
      if (value !== null) return value;
    }
    return null;
  }

  doGenCode(context: CodegenContext): Operand {
    const branches = this.children.slice(0, -1).map((child): Branch => () => {
      const operand = context.generate(child);
      return { condition: not(operand.isNull), result: () => ({ ...operand, isNull: FALSE }) };
    });
    return firstMatch(context.builder, branches, () => context.generate(this.children[branches.length]));
  }

  protected get identity(): string {
    return "coalesce";
  }

  format(print: Printer): string {
    return `coalesce(${this.children.map(print).join(", ")})`;
  }
}
