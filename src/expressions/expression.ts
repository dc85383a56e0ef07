import type { Operand } from "../../codegen/operand.js";
import { internalError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";

/** What the interpreter evaluates against: the values of the attributes and lambda variables in scope. */
export interface Row {
  get(id: number): Value;
}

export const EMPTY_ROW: Row = {
  get(id) {
    throw internalError(`Attribute #${id} is not in scope.`);
  },
};

/** Prints a child: in `explain` with attribute ids, in a generated column name without. */
export type Printer = (expression: Expression) => string;

/** An immutable, resolved and typed expression tree. */
export abstract class Expression {
  abstract readonly dataType: DataType;
  abstract readonly nullable: boolean;
  abstract readonly children: readonly Expression[];
  private cachedKey: string | undefined;
  private cachedReferences: ReadonlySet<number> | undefined;
  private cachedDeterministic: boolean | undefined;
  private cachedFoldable: boolean | undefined;

  /** The same expression over other children of the same types. */
  abstract withChildren(children: readonly Expression[]): Expression;

  abstract eval(row: Row): Value;

  /** Emits the statements that the expression needs. Call `context.generate`, which shares subexpressions. */
  abstract doGenCode(context: CodegenContext): Operand;

  /** The expression as Spark spells it, with its children spelt by `print`. */
  abstract format(print: Printer): string;

  /** What, beside its children, makes this expression differ from another. */
  protected abstract get identity(): string;

  /** Equal for expressions that compute the same thing in the same way. */
  get semanticKey(): string {
    this.cachedKey ??= this.keyOver((child) => child.semanticKey);
    return this.cachedKey;
  }

  /** Like `semanticKey`, under another idea of which children are alike. */
  keyOver(keyOf: (child: Expression) => string): string {
    return `${this.identity}(${this.children.map((child) => keyOf(child)).join(",")})`;
  }

  /** The ids of the attributes that the expression reads. */
  get references(): ReadonlySet<number> {
    this.cachedReferences ??= this.collectReferences();
    return this.cachedReferences;
  }

  protected collectReferences(): ReadonlySet<number> {
    return referencesOf(this.children);
  }

  /** Whether the same row always gives the same value. */
  get deterministic(): boolean {
    this.cachedDeterministic ??= this.children.every((child) => child.deterministic);
    return this.cachedDeterministic;
  }

  /** Whether it can be evaluated without a row. */
  get foldable(): boolean {
    this.cachedFoldable ??= this.children.every((child) => child.foldable);
    return this.cachedFoldable;
  }

  /** The name that Spark gives a column of this expression. */
  sql(): string {
    return this.format((child) => child.sql());
  }

  toString(): string {
    return this.format(String);
  }

  mapChildren(rewrite: (child: Expression) => Expression): Expression {
    const children = this.children.map((child) => rewrite(child));
    return children.every((child, index) => child === this.children[index])
      ? this
      : this.withChildren(children);
  }

  /** Rewrites children first, then their parent. */
  transformUp(rule: (expression: Expression) => Expression): Expression {
    return rule(this.mapChildren((child) => child.transformUp(rule)));
  }

  /** Replaces the outermost expressions for which `rule` has an answer, and looks no further inside them. */
  replace(rule: (expression: Expression) => Expression | undefined): Expression {
    return rule(this) ?? this.mapChildren((child) => child.replace(rule));
  }

  /** For a call of a function, the name or alias that was written. */
  get functionName(): string | undefined {
    return undefined;
  }

  some(test: (expression: Expression) => boolean): boolean {
    return test(this) || this.children.some((child) => child.some(test));
  }

  forEach(visit: (expression: Expression) => void): void {
    visit(this);
    for (const child of this.children) child.forEach(visit);
  }
}

export function referencesOf(expressions: readonly Expression[]): ReadonlySet<number> {
  if (expressions.length === 1) return expressions[0].references;
  const ids = new Set<number>();
  for (const expression of expressions) {
    for (const id of expression.references) ids.add(id);
  }
  return ids;
}

/** An expression that an operator evaluates as a whole, such as an aggregate, or that a rule must rewrite. */
export abstract class Unevaluable extends Expression {
  override get foldable(): boolean {
    return false;
  }

  eval(_row: Row): Value {
    throw internalError(`${this.toString()} cannot be evaluated by itself.`);
  }

  doGenCode(_context: CodegenContext): Operand {
    throw internalError(`${this.toString()} cannot be compiled by itself.`);
  }
}
