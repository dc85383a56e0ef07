import type { Operand } from "../../codegen/operand.js";
import type { Origin } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { Application } from "./application.js";
import { type Binding, bindScalar } from "./binding.js";
import type { CallFacts } from "./call-site.js";
import type { CodegenContext } from "./codegen-context.js";
import type { ScalarDeclaration, Signature } from "./declaration.js";
import { Expression, type Printer, type InternalRow } from "./expression.js";
import { Pattern } from "./patterns.js";
import type { RecipeSource } from "./recipe.js";

/** A call of a scalar function, an operator or a generator. Make one with `callFunction`. */
export class Call extends Application {
  readonly declaration: ScalarDeclaration;
  readonly facts: CallFacts;

  private constructor(
    private readonly binding: Binding,
    children: readonly Expression[],
    origin: Origin | undefined,
  ) {
    super(binding.implementation, children, origin, binding.patterns);
    this.declaration = binding.declaration;
    this.facts = binding.facts;
  }

  /** Binds the declaration to arguments that already have the types that it asks for. */
  static create(
    declaration: ScalarDeclaration,
    name: string,
    args: readonly Expression[],
    settings: Settings,
    origin?: Origin,
  ): Call {
    return new Call(bindScalar(declaration, name, args, settings), args, origin);
  }

  /** For a volatile function at the start of a run: the new "now", and a fresh state. */
  rebind(now: bigint): Call {
    const { name, settings } = this.facts;
    return Call.create(this.declaration, name, this.children, { ...settings, now }, this.origin);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new Call(this.binding, children, this.origin);
  }

  protected get identity(): string {
    return this.binding.identity;
  }

  protected get recipeSource(): RecipeSource | undefined {
    const { name, volatility, userDefined } = this.declaration;
    return volatility === "row" || userDefined === true
      ? undefined
      : { kind: "function", key: name, facts: this.facts };
  }

  protected get variableHint(): string {
    const { name, userDefined } = this.declaration;
    if (userDefined === true) return "udf";
    return /^[a-z]\w*$/.test(name)
      ? name.replaceAll(/_+(.?)/g, (_, next: string) => next.toUpperCase())
      : "operator";
  }

  format(print: Printer): string {
    const args = this.children.map(print);
    return (
      this.implementation.format?.(args, this.facts.name) ??
      formatCall(this.declaration, this.facts.name, args)
    );
  }
}

export function formatCall(declaration: Signature, name: string, args: readonly string[]): string {
  return declaration.format?.(args, name) ?? `${name}(${args.join(", ")})`;
}

export function isCallOf(expression: Expression, ...declarations: readonly Signature[]): expression is Call {
  return expression instanceof Call && declarations.includes(expression.declaration);
}

/** An expression that keeps the name of the function that it replaces. The optimizer unwraps it. */
export class Rewritten extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    readonly replacement: Expression,
    private readonly spell: (print: Printer) => string,
    private readonly own = Pattern.None,
  ) {
    super([replacement], Pattern.Rewritten | own);
    this.dataType = replacement.dataType;
    this.nullable = replacement.nullable;
  }

  withChildren([replacement]: readonly Expression[]): Expression {
    return new Rewritten(replacement, this.spell, this.own);
  }

  eval(row: InternalRow): Value {
    return this.replacement.eval(row);
  }

  doGenCode(context: CodegenContext): Operand {
    return context.generate(this.replacement);
  }

  protected get identity(): string {
    return "rewritten";
  }

  override get semanticKey(): string {
    return this.replacement.semanticKey;
  }

  format(print: Printer): string {
    return this.spell(print);
  }

  override toString(): string {
    return this.replacement.toString();
  }
}
