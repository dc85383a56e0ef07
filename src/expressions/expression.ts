import type { Operand } from "../../codegen/operand.js";
import { internalError } from "../../runtime/errors.js";
import { mapUnlessSame } from "../../runtime/lists.js";
import type { Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";
import { Pattern, patternsOf, sizeOfTrees } from "./patterns.js";

/** What the interpreter evaluates against: the values of the attributes and lambda variables in scope. */
export interface InternalRow {
  get(id: number): Value;
}

export const EMPTY_ROW: InternalRow = {
  get(id) {
    throw internalError(`Attribute #${id} is not in scope.`);
  },
};

/** Prints a child: in `explain` with attribute ids, in a generated column name without. */
export type Printer = (expression: Expression) => string;

export const NO_CHILDREN: readonly Expression[] = [];

/** An immutable, resolved and typed expression tree. */
export abstract class Expression {
  abstract readonly dataType: DataType;
  abstract readonly nullable: boolean;
  /** What it and the expressions below it are. */
  readonly patterns: Pattern;
  /** Its nodes and those of its subqueries, each as often as it is mentioned. */
  readonly size: number;
  // Set from the start, so that all expressions of one class keep one shape.
  private cachedKey: string | undefined = undefined;
  private cachedReferences: ReadonlySet<number> | undefined = undefined;

  constructor(
    readonly children: readonly Expression[],
    own = Pattern.None,
    ownSize = 1,
  ) {
    this.size = ownSize + sizeOfTrees(children);
    const patterns = own | patternsOf(children);
    this.patterns =
      (patterns & Pattern.NeedsRow) === 0 && this.isOperation ? patterns | Pattern.Foldable : patterns;
  }

  /** All but a literal are. */
  protected get isOperation(): boolean {
    return true;
  }

  /** Whether any of these patterns is in the tree. */
  holds(patterns: Pattern): boolean {
    return (this.patterns & patterns) !== 0;
  }

  /** The same expression over other children of the same types. */
  abstract withChildren(children: readonly Expression[]): Expression;

  abstract eval(row: InternalRow): Value;

  /** Emits the statements that the expression needs. Call `context.generate`, which shares subexpressions. */
  abstract doGenCode(context: CodegenContext): Operand;

  /** The expression as Spark spells it, with its children spelt by `print`. */
  abstract format(print: Printer): string;

  /** What, beside its children, makes this expression differ from another. */
  protected abstract get identity(): string;

  /** Equal for expressions that compute the same thing in the same way. */
  get semanticKey(): string {
    this.cachedKey ??= this.keyOver(semanticKeyOf);
    return this.cachedKey;
  }

  /** Like `semanticKey`, under another idea of which children are alike. */
  keyOver(keyOf: (child: Expression) => string): string {
    const { children } = this;
    // Unlike `join`, adding strings copies nothing, so the key of a tall tree takes linear time.
    let key = `${this.identity}(`;
    for (let index = 0; index < children.length; index++) key += `${keyOf(children[index])},`;
    return `${key})`;
  }

  /** The ids of the attributes that the expression reads. */
  get references(): ReadonlySet<number> {
    this.cachedReferences ??= this.addReferencesTo(new Set());
    return this.cachedReferences;
  }

  /** Only the expression that is asked keeps a set, and none of those below it. */
  addReferencesTo(ids: Set<number>): Set<number> {
    const { children } = this;
    for (let index = 0; index < children.length; index++) {
      if (children[index].holds(Pattern.NeedsRow)) children[index].addReferencesTo(ids);
    }
    return ids;
  }

  /** Whether the same row always gives the same value. */
  get deterministic(): boolean {
    return (this.patterns & Pattern.Random) === 0;
  }

  /** Whether it can be evaluated without a row. */
  get foldable(): boolean {
    return (this.patterns & Pattern.NeedsRow) === 0;
  }

  /** The name that Spark gives a column of this expression. */
  sql(): string {
    return this.format(sqlOf);
  }

  toString(): string {
    return this.format(String);
  }

  mapChildren(rewrite: (child: Expression) => Expression): Expression {
    const children = mapUnlessSame(this.children, rewrite);
    return children === this.children ? this : this.withChildren(children);
  }

  /** Rewrites children first, then their parent. */
  transformUp(rule: (expression: Expression) => Expression): Expression {
    return rule(this.mapChildren((child) => child.transformUp(rule)));
  }

  /** Replaces the outermost expressions for which `rule` has an answer, and looks no further inside them. */
  replace(rule: (expression: Expression) => Expression | undefined): Expression {
    return rule(this) ?? this.mapChildren((child) => child.replace(rule));
  }

  /** Like `replace`, but it passes over the trees that hold none of the patterns. */
  replaceWithin(patterns: Pattern, rule: (expression: Expression) => Expression | undefined): Expression {
    const visit = (node: Expression): Expression =>
      node.holds(patterns) ? (rule(node) ?? node.mapChildren(visit)) : node;
    return visit(this);
  }

  some(test: (expression: Expression) => boolean): boolean {
    if (test(this)) return true;
    const { children } = this;
    for (let index = 0; index < children.length; index++) {
      if (children[index].some(test)) return true;
    }
    return false;
  }

  forEach(visit: (expression: Expression) => void): void {
    visit(this);
    for (const child of this.children) child.forEach(visit);
  }
}

function semanticKeyOf(expression: Expression): string {
  return expression.semanticKey;
}

function sqlOf(expression: Expression): string {
  return expression.sql();
}

export function referencesOf(expressions: readonly Expression[]): ReadonlySet<number> {
  if (expressions.length === 1) return expressions[0].references;
  const ids = new Set<number>();
  for (const expression of expressions) expression.addReferencesTo(ids);
  return ids;
}

/** An expression that an operator evaluates as a whole, such as an aggregate, or that a rule must rewrite. */
export abstract class Unevaluable extends Expression {
  constructor(children: readonly Expression[], own = Pattern.None, ownSize = 1) {
    super(children, own | Pattern.NeedsRow, ownSize);
  }

  eval(_row: InternalRow): Value {
    throw internalError(`${this.toString()} cannot be evaluated by itself.`);
  }

  doGenCode(_context: CodegenContext): Operand {
    throw internalError(`${this.toString()} cannot be compiled by itself.`);
  }
}
