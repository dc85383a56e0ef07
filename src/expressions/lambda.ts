import { code, join, lines } from "../../codegen/code.js";
import { AS_OBJECT, type Operand, present } from "../../codegen/operand.js";
import { withDeadline } from "../../runtime/scalars/collections/lambda-deadline.js";
import type { Value } from "../../runtime/values.js";
import { type DataType, valueKindOf } from "../types/data-type.js";
import { Variable } from "./attribute.js";
import type { CodegenContext } from "./codegen-context.js";
import { Expression, type InternalRow, type Printer } from "./expression.js";
import { Pattern } from "./patterns.js";
import { fromExact } from "./representation.js";

/** What a higher-order function receives for a lambda argument. */
export type LambdaFunction = (...args: Value[]) => Value;

export class LambdaVariable extends Variable {
  override format(): string {
    return "namedlambdavariable()";
  }
}

/** `(x, y) -> body`. Its type and nullability are its body's, though it evaluates to a function. */
export class Lambda extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;
  private readonly needsDeadline: boolean;

  constructor(
    readonly parameters: readonly LambdaVariable[],
    readonly body: Expression,
  ) {
    super([body], Pattern.NeedsRow);
    this.dataType = body.dataType;
    this.nullable = body.nullable;

    this.needsDeadline = mayBeSlow(body);
  }

  withChildren([body]: readonly Expression[]): Expression {
    return new Lambda(this.parameters, body);
  }

  eval(row: InternalRow): Value {
    const ids = this.parameters.map((parameter) => parameter.id);
    const apply: LambdaFunction = (...args) =>
      this.body.eval({ get: (id) => (ids.includes(id) ? args[ids.indexOf(id)] : row.get(id)) });
    return (this.needsDeadline ? withDeadline(apply) : apply) as unknown as Value;
  }

  /** A way to emit the body in place, for arguments that have names. A slow one needs a pause, or else a deadline. */
  inlinedIn(context: CodegenContext): ((...args: Operand[]) => Operand) | undefined {
    if (this.needsDeadline && !context.builder.canPause) return undefined;
    return (...args) => {
      context.builder.pause();
      this.parameters.forEach((parameter, index) => context.bind(parameter, args[index]));
      return context.generate(this.body);
    };
  }

  doGenCode(context: CodegenContext): Operand {
    const { builder } = context;
    const names = this.parameters.map(() => builder.variable("argument"));
    const { statements } = builder.capture(() => {
      this.parameters.forEach((parameter, index) => {
        context.bind(parameter, fromExact(builder, names[index], parameter.dataType, parameter.nullable));
      });
      builder.emit(code`return ${builder.pausable(false, () => context.generateExact(this.body))};`);
    });
    const apply = code`(${join(names)}) => {\n${lines(statements)}\n}`;
    const guarded = this.needsDeadline ? code`runtime.withDeadline(${apply})` : apply;
    return present(builder.constant("lambda", guarded), AS_OBJECT);
  }

  protected get identity(): string {
    return `lambda ${this.parameters.map((parameter) => parameter.id).join(" ")}`;
  }

  format(print: Printer): string {
    return `lambdafunction(${[this.body, ...this.parameters].map(print).join(", ")})`;
  }
}

/** Work on values of a fixed size takes a bounded time. */
function mayBeSlow(expression: Expression): boolean {
  const kind = valueKindOf(expression.dataType);
  const makesLongValue = expression.children.length > 0 && (kind === "string" || kind === "object");
  return makesLongValue || expression instanceof Lambda || expression.children.some(mayBeSlow);
}
