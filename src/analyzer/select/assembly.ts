/** Stacks the operators of a SELECT in SQL's order: groups, HAVING, generators, windows, the list itself. */
import { QueryError } from "../../../runtime/errors.js";
import { GroupingCall } from "../../expressions/aggregates/grouping.js";
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Filter, Generate, Project } from "../../plans/operators.js";
import { hasWindow, misplacedGrouping } from "../expressions/placement.js";
import { canonicalKey } from "./canonical.js";
import type { Generation } from "./generators.js";
import type { Grouping } from "./grouping.js";
import { extractWindows } from "./window-operators.js";

/** The clauses of a SELECT, as expressions over its input and over each other's aliases. */
export interface Selection {
  readonly items: readonly NamedExpression[];
  readonly generations: readonly Generation[];
  readonly grouping: Grouping | undefined;
  readonly having: Expression | undefined;
  /** Aggregates that subqueries read. */
  readonly adopted: readonly Alias[];
}

export function assemble(input: LogicalPlan, written: Selection): LogicalPlan {
  const [grouped, { items, generations, having, adopted }] = groupRows(input, written);
  const stack = new OperatorStack(grouped, [...items, ...adopted]);
  if (having !== undefined) stack.add([having], (child) => new Filter(having, child));
  for (const { call, columns, outer } of generations) {
    stack.add([call], (child) => new Generate(call, columns, outer, child));
  }
  stack.addWindows();
  return stack.project(items.length);
}

/** Whether Spark's plan is an Aggregate and perhaps a Filter, with no projection above them. */
export function isPlainAggregation({ items, generations, grouping, having, adopted }: Selection): boolean {
  if (grouping === undefined || generations.length > 0 || adopted.length > 0) return false;
  if (items.some(hasWindow)) return false;
  const selected = new Set(items.map((item) => canonicalKey(withoutAlias(item))));
  const needsMore = (node: Expression): boolean =>
    !selected.has(canonicalKey(node)) && (grouping.computes(node) || node.children.some(needsMore));
  return having === undefined || !needsMore(having);
}

function groupRows(input: LogicalPlan, selection: Selection): [LogicalPlan, Selection] {
  const { items, generations, grouping, having, adopted } = selection;
  const expressions = [
    ...items,
    ...adopted,
    ...generations.map(({ call }) => call),
    ...(having ? [having] : []),
  ];
  if (grouping === undefined) {
    if (expressions.some((each) => each.some((node) => node instanceof GroupingCall)))
      throw misplacedGrouping();
    return [input, selection];
  }
  const [plan, rewritten] = grouping.apply(input, expressions);
  let position = 0;
  const next = <Kind extends Expression>(_written: Kind): Kind => rewritten[position++] as Kind;
  return [
    plan,
    {
      items: items.map(next),
      adopted: adopted.map(next),
      generations: generations.map((generation) => ({ ...generation, call: next(generation.call) })),
      having: having && next(having),
      grouping,
    },
  ];
}

/** A growing plan, and the aliases that it has yet to compute. Each is computed just before it is read. */
class OperatorStack {
  constructor(
    private plan: LogicalPlan,
    private items: readonly NamedExpression[],
  ) {}

  add(reads: readonly Expression[], wrap: (child: LogicalPlan) => LogicalPlan): void {
    this.define(reads);
    this.plan = wrap(this.plan);
  }

  addWindows(): void {
    if (!this.items.some(hasWindow)) return;
    const [plan, items] = extractWindows(this.plan, this.items);
    this.plan = plan;
    this.items = items as NamedExpression[];
  }

  project(count: number): LogicalPlan {
    this.define(this.items.slice(0, count).filter((item) => item instanceof Alias));
    return new Project(this.items.slice(0, count), this.plan);
  }

  private define(reads: readonly Expression[]): void {
    const ids = referencesOf(reads);
    const pendingAmong = (): NamedExpression[] =>
      this.items.filter((item) => item instanceof Alias && ids.has(item.id));
    if (pendingAmong().length === 0) return;
    this.define(pendingAmong());

    const needed = pendingAmong();
    const windowed = needed.find(hasWindow);
    if (windowed !== undefined) {
      throw new QueryError(
        "UNRESOLVED_COLUMN.WITH_SUGGESTION",
        `\`${windowed.name}\` is a window function, which is computed too late to be read here.`,
      );
    }
    this.plan = new Project([...this.plan.output, ...needed], this.plan);
    const defined = idsOf(this.plan.output);
    this.items = this.items.map((item) =>
      !(item instanceof Attribute) && defined.has(item.id) ? item.toAttribute() : item,
    );
  }
}
