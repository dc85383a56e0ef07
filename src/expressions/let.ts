/** Rewrites that mention an operand more than once, such as BETWEEN and `nullif`. */
import { named, type Operand } from "../../codegen/operand.js";
import type { Value } from "../../runtime/values.js";
import type { DataType } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";
import { Expression, type Printer, type InternalRow } from "./expression.js";
import { LambdaVariable } from "./lambda.js";

/** A small operand is repeated, so that rules can see it. Repeating any would double the tree at each level of nesting. */
const MAX_REPEATED_NODES = 32;
/** A column's name repeats the operand, as Spark's does, up to about this many characters. */
const MAX_SPELLED_LENGTH = 20_000;

/** An expression over a variable. `spine` has the variable and the nodes that lie above it. */
interface Body {
  readonly root: Expression;
  readonly variable: LambdaVariable;
  readonly spine: ReadonlySet<Expression>;
}

/**
 * Evaluates a definition once, and then a body that reads it through a variable. Its children are the definition
 * and the other operands of the body. So no rule meets the variable, and a Let of constants is a constant.
 */
class Let extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    private readonly definition: Expression,
    private readonly body: Body,
  ) {
    super([definition, ...operandsOf(body)]);
    this.dataType = body.root.dataType;
    this.nullable = body.root.nullable;
  }

  withChildren([definition, ...operands]: readonly Expression[]): Expression {
    const { root, variable } = this.body;
    const spine = new Set<Expression>();
    let next = 0;
    const rebuild = (node: Expression): Expression => {
      if (!this.body.spine.has(node)) return operands[next++];
      const rebuilt = node.mapChildren(rebuild);
      spine.add(rebuilt);
      return rebuilt;
    };
    return new Let(definition, { root: rebuild(root), variable, spine });
  }

  eval(row: InternalRow): Value {
    const { root, variable } = this.body;
    const value = this.definition.eval(row);
    return root.eval({ get: (id) => (id === variable.id ? value : row.get(id)) });
  }

  doGenCode(context: CodegenContext): Operand {
    context.bind(this.body.variable, named(context.builder, "value", context.generate(this.definition)));
    return context.generate(this.body.root);
  }

  protected get identity(): string {
    const { root, variable, spine } = this.body;
    const keyOf = (node: Expression): string => {
      if (node === variable) return "value";
      return spine.has(node) ? node.keyOver(keyOf) : "operand";
    };
    return `let ${keyOf(root)}`;
  }

  format(print: Printer): string {
    const { root, variable, spine } = this.body;
    const definition = print(this.definition);
    const isSpelledOut =
      this.definition.deterministic && definition.length * spine.size <= MAX_SPELLED_LENGTH;
    const printBody: Printer = (node) => {
      if (node === variable) return isSpelledOut ? definition : variable.name;
      return spine.has(node) ? node.format(printBody) : print(node);
    };
    return isSpelledOut ? printBody(root) : `with(${definition}, ${printBody(root)})`;
  }
}

function operandsOf({ root, spine }: Body): Expression[] {
  const within = (node: Expression): Expression[] =>
    spine.has(node) ? node.children.flatMap(within) : [node];
  return within(root);
}

type Use = (value: Expression) => Expression;

function letOf(definition: Expression, use: Use): Expression {
  const variable = new LambdaVariable("value", definition.dataType, definition.nullable);
  const root = use(variable);
  const spine = new Set<Expression>([variable]);
  const mark = (node: Expression): void => {
    if (node.foldable) return;
    node.children.forEach(mark);
    if (node.children.some((child) => spine.has(child))) spine.add(node);
  };
  mark(root);
  return new Let(definition, { root, variable, spine });
}

/** For a rewrite that mentions an operand twice, and must not draw `rand()` twice. */
export function once(operand: Expression, use: Use): Expression {
  return operand.deterministic ? repeating(operand, use) : letOf(operand, use);
}

/** For a rewrite in which Spark evaluates the operand at each mention. Only a large one is evaluated once. */
export function repeating(operand: Expression, use: Use): Expression {
  return operand.size <= MAX_REPEATED_NODES ? use(operand) : letOf(operand, use);
}
