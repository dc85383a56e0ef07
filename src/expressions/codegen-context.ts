import { CodeBuilder } from "../../codegen/builder.js";
import { allOf, type Code, FALSE, not } from "../../codegen/code.js";
import { named, namedAfter, namedInParts, type Operand, toExactOrNull } from "../../codegen/operand.js";
import { internalError } from "../../runtime/errors.js";
import { valueKindOf } from "../types/data-type.js";
import type { Variable } from "./attribute.js";
import { type Expression, referencesOf } from "./expression.js";

/** A JavaScript parser recurses on each parenthesis, so a deeper expression is cut into variables. */
const MAX_INLINE_DEPTH = 32;
/** A word of a result may repeat several words of its operands, so their code could grow exponentially. */
const MAX_WORD_LENGTH = 400;

/** Another way to compute an expression than its `doGenCode`, or `undefined` where there is none. */
export type Shortcut = (expression: Expression, context: CodegenContext) => Operand | undefined;

/** Generates the expressions of one function: it knows their variables, and computes shared parts once. */
export class CodegenContext {
  readonly builder = new CodeBuilder();
  /** Whether the code calls a function that may take any time. */
  callsOut = false;
  private readonly useCounts = new Map<string, number>();
  private depth = 0;
  private readonly loaders = new Map<number, { readonly name: string; load(): Operand }>();

  /** `expressions` are all that will be generated, so that those used twice can be kept in a variable. */
  constructor(
    expressions: readonly Expression[],
    private readonly shortcuts: readonly Shortcut[] = [],
  ) {
    this.expect(expressions);
  }

  /** Announces more expressions that will be generated. */
  expect(expressions: readonly Expression[]): void {
    for (const expression of expressions) this.countUses(expression);
  }

  /** Whether a computed expression is among those that were announced, or a part of one. */
  expects(expression: Expression): boolean {
    return this.useCounts.has(expression.semanticKey);
  }

  private countUses(expression: Expression): void {
    if (expression.children.length === 0) return;
    const count = this.useCounts.get(expression.semanticKey) ?? 0;
    this.useCounts.set(expression.semanticKey, count + 1);
    if (count === 0) expression.children.forEach((child) => this.countUses(child));
  }

  generate(expression: Expression): Operand {
    if (expression.children.length === 0 || !expression.deterministic) return expression.doGenCode(this);
    const key = expression.semanticKey;
    const known = this.builder.recall(key);
    if (known !== undefined) return known;

    const isDeep = ++this.depth % MAX_INLINE_DEPTH === 0;
    const operand = this.takeShortcut(expression) ?? expression.doGenCode(this);
    this.depth--;
    if ((this.useCounts.get(key) ?? 0) < 2) {
      const isLong = operand.value.words?.some(({ text }) => text.length > MAX_WORD_LENGTH) === true;
      return isDeep || isLong ? named(this.builder, "part", operand) : operand;
    }
    const shared = namedInParts(this.builder, "shared", operand);
    this.builder.remember(key, shared);
    return shared;
  }

  private takeShortcut(expression: Expression): Operand | undefined {
    for (const shortcut of this.shortcuts) {
      const operand = shortcut(expression, this);
      if (operand !== undefined) return operand;
    }
    return undefined;
  }

  /** Code for the exact value, or `null`. */
  generateExact(expression: Expression): Code {
    return toExactOrNull(this.builder, this.generate(expression), valueKindOf(expression.dataType));
  }

  /** Code that holds where the condition is TRUE: neither FALSE nor NULL. */
  generateCondition(condition: Expression): Code {
    const { value, isNull } = this.generate(condition);
    return allOf([not(isNull), value]);
  }

  /** Gives a variable its value until the current block ends. */
  bind(variable: Variable, operand: Operand): void {
    this.builder.remember(variableKey(variable.id), operand);
  }

  /** Gives a variable code that loads it, to be run only once something needs the value. */
  bindLazily(variable: Variable, load: () => Operand): void {
    this.loaders.set(variable.id, { name: variable.name, load });
  }

  /** Loads the attributes that the expressions read, here, ahead of any branch inside them. */
  preload(expressions: readonly Expression[]): void {
    for (const id of referencesOf(expressions)) {
      const loader = this.builder.recall(variableKey(id)) === undefined ? this.loaders.get(id) : undefined;
      if (loader === undefined) continue;
      this.builder.remember(variableKey(id), namedAfter(this.builder, loader.name, loader.load()));
    }
  }

  lookup(variable: Variable): Operand {
    const operand = this.builder.recall(variableKey(variable.id)) ?? this.loaders.get(variable.id)?.load();
    if (operand === undefined) throw internalError(`${variable.toString()} is not in scope.`);
    return operand;
  }

  /** Notes that from here to the end of the block the variable is not NULL. */
  assumePresent(variable: Variable): void {
    this.bind(variable, { ...this.lookup(variable), isNull: FALSE });
  }
}

function variableKey(id: number): string {
  return `#${id}`;
}
