import { Attribute } from "../expressions/attribute.js";
import { type Expression, NO_CHILDREN, type Printer, Unevaluable } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import { BOOLEAN, type DataType } from "../types/data-type.js";
import { idsOf, type LogicalPlan } from "./logical-plan.js";

/** A column of an enclosing query, inside a subquery or the right side of a lateral join. */
export class OuterReference extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(readonly attribute: Attribute) {
    super(NO_CHILDREN, Pattern.OuterReference);
    this.dataType = attribute.dataType;
    this.nullable = attribute.nullable;
  }

  withChildren(): Expression {
    return this;
  }

  protected get identity(): string {
    return `outer#${this.attribute.id}`;
  }

  format(print: Printer): string {
    return `outer(${print(this.attribute)})`;
  }
}

const planIds = new WeakMap<LogicalPlan, number>();
let planCount = 0;

/** A scalar subquery, EXISTS, or IN with its `operands`, which have the types of the plan's columns. */
export class Subquery extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    readonly kind: "scalar" | "exists" | "in",
    readonly plan: LogicalPlan,
    children: readonly Expression[] = [],
    /** What IN gives where nothing matches, but something might if its NULLs were known. */
    readonly whenUnknown: boolean | null = null,
  ) {
    super(children, Pattern.Subquery | patternsSeenFromOutside(plan), plan.size);
    this.dataType = kind === "scalar" ? plan.output[0].dataType : BOOLEAN;
    const comparesNullable = [...children, ...plan.output].some((operand) => operand.nullable);
    this.nullable = kind === "scalar" || (kind === "in" && comparesNullable);
  }

  withChildren(operands: readonly Expression[]): Expression {
    return new Subquery(this.kind, this.plan, operands, this.whenUnknown);
  }

  withPlan(plan: LogicalPlan): Subquery {
    return plan === this.plan ? this : new Subquery(this.kind, plan, this.children, this.whenUnknown);
  }

  /** It counts its outer references, though some may belong to a query further out. */
  override addReferencesTo(ids: Set<number>): Set<number> {
    super.addReferencesTo(ids);
    for (const { id } of outerAttributesOf(this.plan)) ids.add(id);
    return ids;
  }

  protected get identity(): string {
    if (!planIds.has(this.plan)) planIds.set(this.plan, ++planCount);
    return `${this.kind} subquery ${planIds.get(this.plan)} ${this.whenUnknown}`;
  }

  format(print: Printer): string {
    const outer = outerMentionsIn(this.plan).map(print).join(", ");
    if (this.kind === "in") return `(${formatOperands(this.children, print)} IN (listquery(${outer})))`;
    return `${this.kind === "scalar" ? "scalarsubquery" : "exists"}(${outer})`;
  }
}

/** What a subquery or the scan of a common table shows of its plan. */
export function patternsSeenFromOutside(plan: LogicalPlan): Pattern {
  return (plan.patterns & Pattern.CommonTable) | (plan.deterministic ? Pattern.None : Pattern.RandomInput);
}

/** The plans of the subqueries in an operator's own expressions. */
export function subqueryPlansOf({ expressions }: LogicalPlan): LogicalPlan[] {
  const plans: LogicalPlan[] = [];
  for (const expression of expressions) {
    if (!expression.holds(Pattern.Subquery)) continue;
    expression.forEach((node) => node instanceof Subquery && plans.push(node.plan));
  }
  return plans;
}

/** Spark's name for a subquery lists every mention of an outer column, from the top of the plan down. */
function outerMentionsIn(plan: LogicalPlan): Attribute[] {
  if (!plan.holds(Pattern.OuterReference)) return [];
  const mentions: Attribute[] = [];
  for (const expression of plan.expressions) {
    expression.forEach((node) => {
      if (node instanceof OuterReference) mentions.push(node.attribute);
    });
  }
  const inputs = plan.kind === "join" && plan.options.lateral === true ? [plan.left] : plan.children;
  return [...mentions, ...inputs.flatMap(outerMentionsIn)];
}

function formatOperands(operands: readonly Expression[], print: Printer): string {
  if (operands.length === 1) return print(operands[0]);
  const fields = operands.map((operand) => `'${operand.sql()}', ${print(operand)}`);
  return `named_struct(${fields.join(", ")})`;
}

const READS_OUTSIDE = Pattern.OuterReference | Pattern.Subquery;

/** The attributes that a plan reads from enclosing queries, each once. */
export function outerAttributesOf(plan: LogicalPlan): Attribute[] {
  if (!plan.holds(READS_OUTSIDE)) return [];
  const inputIds = idsOf(plan.children.flatMap((child) => child.output));
  const found = plan.children.flatMap((child) => {
    const isLateralSide = plan.kind === "join" && plan.options.lateral === true && child === plan.right;
    return outerAttributesOf(child).filter((attribute) => !(isLateralSide && inputIds.has(attribute.id)));
  });
  for (const expression of plan.expressions) {
    if (!expression.holds(READS_OUTSIDE)) continue;
    expression.forEach((node) => {
      if (node instanceof OuterReference) found.push(node.attribute);
      if (node instanceof Subquery) {
        found.push(...outerAttributesOf(node.plan).filter(({ id }) => !inputIds.has(id)));
      }
    });
  }
  return [...new Map(found.map((attribute) => [attribute.id, attribute])).values()];
}

/** Replaces attributes by id, also where subqueries inside the expression read them from outside. */
export function replaceAttributes(
  expression: Expression,
  replacements: ReadonlyMap<number, Attribute>,
): Expression {
  const replaced = (attribute: Attribute): Attribute => {
    const replacement = replacements.get(attribute.id);
    return replacement?.withNullable(replacement.nullable || attribute.nullable) ?? attribute;
  };
  const visit = (node: Expression): Expression | undefined => {
    if (node instanceof Attribute) return replaced(node);
    if (node instanceof OuterReference && replacements.has(node.attribute.id)) {
      return new OuterReference(replaced(node.attribute));
    }
    if (!(node instanceof Subquery)) return undefined;
    const plan = node.plan.transformUp((operator) => operator.mapExpressions(rewrite));
    return node.withPlan(plan).mapChildren(rewrite);
  };
  const rewrite = (tree: Expression): Expression => tree.replaceWithin(Pattern.NeedsRow, visit);
  return rewrite(expression);
}
