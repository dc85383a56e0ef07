import { Alias, type Attribute, type NamedExpression } from "../expressions/attribute.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { Project } from "../plans/operators.js";
import { Scope } from "./scope.js";
import type { Grouping } from "./select/grouping.js";

/** A query and its names. The plan may give more attributes than the scope shows, and in another order. */
export interface Resolved {
  readonly plan: LogicalPlan;
  readonly scope: Scope;
  readonly derivation?: Derivation | undefined;
}

/** How a query was made from its input, for an ORDER BY or a filter that needs something which it dropped. */
export interface Derivation {
  readonly input: Resolved;
  readonly grouping?: Grouping | undefined;
  /** As in Spark, aggregates can be added only to a plain aggregation, with at most a filter above it. */
  readonly takesAggregates?: boolean;
  readonly isFilter?: boolean;

  /** The same operators over a wider input, with more columns at the end. */
  rebuild(input: LogicalPlan, extras: readonly NamedExpression[]): LogicalPlan;
}

export function resolvedOf(plan: LogicalPlan, qualifier: readonly string[] = []): Resolved {
  return { plan, scope: Scope.of(plan.output, qualifier) };
}

/** Adds operators that keep every column, such as a filter.  */
export function passThrough(input: Resolved, wrap: (child: LogicalPlan) => LogicalPlan): Resolved {
  const wrapped = wrap(input.plan);
  const derivation = { input, isFilter: wrapped.kind === "filter", rebuild: wrap };
  return { plan: wrapped, scope: input.scope, derivation };
}

/** A plan that gives exactly the visible columns. */
export function visiblePlan({ plan, scope }: Resolved): LogicalPlan {
  const { columns } = scope;
  const { output } = plan;
  const isExact =
    columns.length === output.length &&
    columns.every(
      ({ attribute }, index) =>
        attribute === output[index] ||
        (attribute.id === output[index].id && attribute.name === output[index].name),
    );
  return isExact ? plan : new Project(scope.attributes, plan);
}

/** The query as a subquery in FROM shows it: its visible columns under one qualifier, and nothing beneath. */
export function qualified(resolved: Resolved, qualifier: readonly string[]): Resolved {
  const columns = resolved.scope.columns.map(({ attribute, repeats, formerIds }) => ({
    attribute,
    qualifier,
    repeats,
    formerIds,
  }));
  return { plan: visiblePlan(resolved), scope: new Scope(columns) };
}

export function renamed({ plan, scope }: Resolved, names: readonly string[]): Resolved {
  const aliases = scope.attributes.map((attribute, index) => new Alias(attribute, names[index]));
  return resolvedOf(new Project(aliases, plan));
}

/** The query's names over a plan that gives the same columns under other ids. */
export function standingIn(copy: LogicalPlan, { plan, scope }: Resolved): Resolved {
  const copies = new Map<number, Attribute>();
  plan.output.forEach(({ id }, index) => copies.set(id, copy.output[index]));
  const fresh = scope.map(({ attribute, qualifier, repeats, formerIds }) => ({
    attribute: (copies.get(attribute.id) ?? attribute).withName(attribute.name),
    qualifier,
    repeats: repeats && copies.get(repeats)?.id,
    formerIds: formerIds === undefined ? [attribute.id] : [...formerIds, attribute.id],
  }));
  return { plan: copy, scope: fresh };
}

/** The query over a plan with more columns: attributes of its inputs, or values that its nearest grouping computes. */
export function extended(resolved: Resolved, extras: readonly NamedExpression[]): Resolved {
  const { plan, scope, derivation } = resolved;
  if (extras.length === 0 || derivation === undefined) return resolved;
  const missing = extras.filter(({ id }) => !plan.outputIds.has(id));
  if (missing.length === 0) return resolved;

  const computesThem = derivation.grouping !== undefined;
  const input = computesThem ? derivation.input : extended(derivation.input, missing);
  const added = computesThem ? missing : missing.map((extra) => extra.toAttribute());
  const rebuild: Derivation["rebuild"] = (wider, more) => derivation.rebuild(wider, [...added, ...more]);
  return { plan: rebuild(input.plan, []), scope, derivation: { ...derivation, input, rebuild } };
}
