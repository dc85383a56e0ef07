import { named, type Operand } from "../../codegen/operand.js";
import type { Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";
import { Expression, type Printer, type Row } from "./expression.js";
import { LambdaVariable } from "./lambda.js";

/** Evaluates `definition` once, and then a body that reads it through `variable`. */
class Let extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    private readonly variable: LambdaVariable,
    private readonly definition: Expression,
    private readonly body: Expression,
  ) {
    super([definition, body]);
    this.dataType = body.dataType;
    this.nullable = body.nullable;
  }

  withChildren([definition, body]: readonly Expression[]): Expression {
    return new Let(this.variable, definition, body);
  }

  eval(row: Row): Value {
    const value = this.definition.eval(row);
    return this.body.eval({ get: (id) => (id === this.variable.id ? value : row.get(id)) });
  }

  doGenCode(context: CodegenContext): Operand {
    context.bind(this.variable, named(context.builder, "value", context.generate(this.definition)));
    return context.generate(this.body);
  }

  protected get identity(): string {
    return `let ${this.variable.id}`;
  }

  format(print: Printer): string {
    return `with(${print(this.definition)}, ${print(this.body)})`;
  }
}

/** For a rewrite that mentions an argument twice: `rand()` must not be drawn twice. */
export function once(argument: Expression, use: (value: Expression) => Expression): Expression {
  if (argument.deterministic) return use(argument);
  const variable = new LambdaVariable("value", argument.dataType, argument.nullable);
  return new Let(variable, argument, use(variable));
}
