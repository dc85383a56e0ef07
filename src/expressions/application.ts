import type { CodeBuilder } from "../../codegen/builder.js";
import { choose, code, type Code, FALSE, invoke, join } from "../../codegen/code.js";
import { nullSafe } from "../../codegen/null-safe.js";
import { AS_OBJECT, type Operand, present, toExactOrNull } from "../../codegen/operand.js";
import { locate, type Origin } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import { type DataType, valueKindOf } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";
import type { Implementation } from "./declaration.js";
import { Expression, type InternalRow } from "./expression.js";
import { Lambda } from "./lambda.js";
import type { Pattern } from "./patterns.js";
import type { Recipe, RecipeSource } from "./recipe.js";
import { fromExact, resultHolder, toBytesOrExact } from "./representation.js";

/** A lambda becomes a function only if `evaluate` is called with it. */
const UNMADE_LAMBDA = present(code`null`, AS_OBJECT);

/** An implementation applied to arguments: `eval` and `doGenCode` for every function, operator and cast. */
export abstract class Application extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    readonly implementation: Implementation,
    children: readonly Expression[],
    readonly origin: Origin | undefined,
    own: Pattern,
  ) {
    super(children, own);
    const passesNullOn = implementation.acceptsNulls !== true;
    this.dataType = implementation.returns;
    this.nullable = implementation.nullable === true || (passesNullOn && children.some(mayBeNull));
  }

  /** How a worker can make the implementation again; `undefined` if it has to stay on this thread. */
  protected abstract get recipeSource(): RecipeSource | undefined;

  /** What generated code calls `evaluate`: a word from our source, never from a query. */
  protected abstract get variableHint(): string;

  eval(row: InternalRow): Value {
    const { children, implementation } = this;
    const args = new Array<Value>(children.length);
    for (let step = 0; step < children.length; step++) {
      const index = implementation.lastFirst === true ? children.length - 1 - step : step;
      args[index] = children[index].eval(row);
      if (args[index] === null && implementation.acceptsNulls !== true) return null;
    }
    try {
      return implementation.evaluate(...(args as never[]));
    } catch (error) {
      throw locate(error, this.origin);
    }
  }

  doGenCode(context: CodegenContext): Operand {
    const inputs = this.children.map(
      (child) => () => (child instanceof Lambda ? UNMADE_LAMBDA : context.generate(child)),
    );
    if (this.implementation.acceptsNulls === true) {
      const operands = inputs.map((input) => input());
      return this.generateOperation(context, operands);
    }
    const inOrder = <Item>(items: readonly Item[]): readonly Item[] =>
      this.implementation.lastFirst === true ? items.toReversed() : items;
    return nullSafe(context.builder, inOrder(inputs), (operands) =>
      this.generateOperation(context, inOrder(operands)),
    );
  }

  private generateOperation(context: CodegenContext, operands: readonly Operand[]): Operand {
    const { builder } = context;
    const { generate, helpers, loops, onBytes } = this.implementation;
    const inlined = generate?.({
      builder,
      operands,
      types: this.children.map(({ dataType }) => dataType),
      lambda: (position) => (this.children[position] as Lambda).inlinedIn(context),
      callEvaluate: (args) => this.callEvaluate(context, args),
      callOnBytes: (args) => this.callOnBytes(context, args),
      helper: (name) => {
        // A worker could not make the helper again. Referring to a function keeps the stage on this thread.
        if (this.recipeSource === undefined) this.evaluateReference(context);
        return builder.reference(name, helpers?.[name], this.recipeFor(name));
      },
      failWhen: (condition, args) => {
        if (condition === FALSE) return;
        builder.emit(code`if (${condition}) runtime.raise(${this.invocation(context, args)});`);
      },
    });
    const isLoop = loops === true || this.children.some(({ dataType }) => isCollection(dataType));
    if (inlined === undefined || isLoop) context.callsOut = true;
    if (inlined !== undefined) return inlined;
    return onBytes === undefined ? this.callEvaluate(context, operands) : this.callOnBytes(context, operands);
  }

  private callEvaluate(context: CodegenContext, operands: readonly Operand[]): Operand {
    const result = this.exactResult(context, operands);
    return fromExact(context.builder, result, this.dataType, this.implementation.nullable === true);
  }

  private exactResult(context: CodegenContext, operands: readonly Operand[]): Code {
    const invocation = code`${this.evaluateReference(context)}(${this.argumentList(context, operands)})`;
    return this.located(context.builder, invocation);
  }

  private callOnBytes(context: CodegenContext, operands: readonly Operand[]): Operand {
    const { builder } = context;
    const { onBytes, mayDecline = false, nullable = false } = this.implementation;
    const callee = builder.reference(this.variableHint, onBytes, this.recipeFor("onBytes"));
    const args = operands.map((operand, index) =>
      toBytesOrExact(builder, operand, this.children[index].dataType),
    );
    const holder = resultHolder(builder, this.dataType);
    context.callsOut = true;
    let result = this.located(builder, invoke(callee, ...(holder ? [holder.buffer] : []), ...args));
    if (mayDecline) {
      const answer = builder.mutable("answer", result);
      builder.when(code`${answer} === undefined`, () => {
        const exact = this.exactResult(context, operands);
        const held = holder && choose(nullable ? code`${exact} === null` : FALSE, exact, holder.fill(exact));
        builder.emit(code`${answer} = ${held ?? exact};`);
      });
      result = answer;
    }
    return holder?.operand(result, nullable) ?? fromExact(builder, result, this.dataType, nullable);
  }

  /** Emits a call whose error points at this expression in the query, and returns a name for its result. */
  private located(builder: CodeBuilder, invocation: Code): Code {
    if (this.origin === undefined) return builder.constant("result", invocation);
    const result = builder.variable("result");
    const origin = builder.reference("origin", this.origin);
    builder.emit(
      code`let ${result};`,
      code`try { ${result} = ${invocation}; } catch (error) { throw runtime.locate(error, ${origin}); }`,
    );
    return result;
  }

  private invocation(context: CodegenContext, operands: readonly Operand[]): Code {
    const origin = context.builder.reference("origin", this.origin);
    return code`${origin}, ${this.evaluateReference(context)}, ${this.argumentList(context, operands)}`;
  }

  private evaluateReference({ builder }: CodegenContext): Code {
    return builder.reference(this.variableHint, this.implementation.evaluate, this.recipeFor(undefined));
  }

  private argumentList(context: CodegenContext, operands: readonly Operand[]): Code {
    const exact = (operand: Operand, index: number): Code => {
      const child = this.children[index];
      return child instanceof Lambda
        ? context.generate(child).value
        : toExactOrNull(context.builder, operand, valueKindOf(child.dataType));
    };
    return join(operands.map(exact));
  }

  private recipeFor(helper: string | undefined): Recipe | undefined {
    const source = this.recipeSource;
    return source && { source, helper };
  }
}

function mayBeNull(argument: Expression): boolean {
  return argument.nullable && !(argument instanceof Lambda);
}

function isCollection({ kind }: DataType): boolean {
  return kind === "array" || kind === "map";
}
