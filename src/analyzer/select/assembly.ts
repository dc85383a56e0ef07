/** Stacks the operators of a SELECT in SQL's order: groups, HAVING, generators, windows, the list itself. */
import { QueryError } from "../../../runtime/errors.js";
import { Alias, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { Pattern, patternsOf } from "../../expressions/patterns.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Filter, Project } from "../../plans/operators.js";
import { hasWindow, misplacedGrouping } from "../expressions/placement.js";
import { stacked } from "./appended-columns.js";
import { canonicalKey } from "./canonical.js";
import { generate, type Generation } from "./generators.js";
import type { Grouping } from "./grouping.js";
import type { Having } from "./having.js";
import { extractWindows } from "./window-operators.js";

/** The clauses of a SELECT, as expressions over its input and over each other's aliases. */
export interface Selection {
  readonly items: readonly NamedExpression[];
  readonly generations: readonly Generation[];
  readonly grouping: Grouping | undefined;
  readonly having: Having | undefined;
}

export function assemble(input: LogicalPlan, written: Selection): LogicalPlan {
  const [grouped, { items, generations, having }] = groupRows(input, written);
  const stack = new OperatorStack(grouped, having === undefined ? items : items.concat(having.adopted));
  const condition = having?.condition;
  const filter = (): void => condition && stack.add(condition, (child) => new Filter(condition, child));
  const filtersGenerated = generations.some((generation) =>
    isReadBy(generation, condition ? [condition] : []),
  );

  if (!filtersGenerated) filter();
  for (const generation of generations) {
    if (hasWindow(generation.call)) stack.addWindowed(generation);
    else stack.add(generation.call, (child) => generate(generation, child));
  }
  if (filtersGenerated) filter();
  return stack.project(items.length);
}

/** Whether Spark's plan is an Aggregate and perhaps a Filter, with no projection above them. */
export function isPlainAggregation({ items, generations, grouping, having }: Selection): boolean {
  if (grouping === undefined || generations.length > 0 || items.some(hasWindow)) return false;
  if (having === undefined) return true;
  const selected = new Set(items.map((item) => canonicalKey(withoutAlias(item))));
  const needsMore = (node: Expression): boolean =>
    !selected.has(canonicalKey(node)) && (grouping.computes(node) || node.children.some(needsMore));
  return ![having.condition, ...having.adopted].some(needsMore);
}

function isReadBy({ columns }: Generation, expressions: readonly Expression[]): boolean {
  const ids = referencesOf(expressions);
  return columns.some(({ id }) => ids.has(id));
}

/** Groups the rows, if the query does, and gives what is left to do with the groups. */
function groupRows(input: LogicalPlan, selection: Selection): [LogicalPlan, Selection] {
  const { items, generations, grouping, having } = selection;
  if (grouping === undefined) {
    const patterns = patternsOf(items) | patternsOf(generations.map(({ call }) => call));
    if ((patterns & Pattern.Grouping) !== 0) throw misplacedGrouping();
    return [input, selection];
  }
  const keyed = generations.filter((generation) => isReadBy(generation, grouping.keys));
  const aggregation = grouping.over(keyed.reduce((plan, generation) => generate(generation, plan), input));
  const rest: Selection = {
    items: items.map(aggregation.rewrite),
    generations: generations
      .filter((generation) => !keyed.includes(generation))
      .map((generation) => ({ ...generation, call: aggregation.rewrite(generation.call) })),
    grouping,
    having: having && {
      condition: aggregation.rewrite(having.condition),
      adopted: having.adopted.map(aggregation.rewrite),
    },
  };
  return [aggregation.plan(), rest];
}

/** A growing plan, and the aliases that it has yet to compute. Each is computed just before it is read. */
class OperatorStack {
  constructor(
    private plan: LogicalPlan,
    private items: readonly NamedExpression[],
  ) {}

  add(reads: Expression, wrap: (child: LogicalPlan) => LogicalPlan): void {
    this.define([reads]);
    this.plan = wrap(this.plan);
  }

  addWindowed(generation: Generation): void {
    const [plan, [call]] = extractWindows(this.plan, [generation.call]);
    this.plan = plan;
    this.add(call, (child) => generate({ ...generation, call }, child));
  }

  project(count: number): LogicalPlan {
    [this.plan, this.items] = extractWindows(this.plan, this.items);
    this.define(this.items.filter((item) => item instanceof Alias));
    return new Project(count === this.items.length ? this.items : this.items.slice(0, count), this.plan);
  }

  private define(reads: readonly Expression[]): void {
    const ids = referencesOf(reads);
    const isNeeded = (item: NamedExpression): boolean => item instanceof Alias && ids.has(item.id);
    if (!this.items.some(isNeeded)) return;
    this.define(this.items.filter(isNeeded));

    const needed = this.items.filter(isNeeded);
    const windowed = needed.find(hasWindow);
    if (windowed !== undefined) {
      throw new QueryError(
        "UNRESOLVED_COLUMN.WITH_SUGGESTION",
        `\`${windowed.name}\` is a window function, which is computed too late to be read here.`,
      );
    }
    this.plan = stacked(this.plan, needed);
    this.items = this.items.map((item) => (isNeeded(item) ? item.toAttribute() : item));
  }
}
