/**
 * The general way out of a correlation. The domain is the set of distinct outer values; it sinks into the
 * subquery as far as the outer references go, and every operator above works on each value's rows apart.
 */
import { internalError, unsupported } from "../../../runtime/errors.js";
import { Alias, type Attribute } from "../../expressions/attribute.js";
import { Coalesce } from "../../functions/conditionals/coalesce.js";
import type { Expression } from "../../expressions/expression.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { withFreshIds } from "../../plans/fresh-ids.js";
import { Join } from "../../plans/join.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import type { Limit } from "../../plans/operators.js";
import { Aggregate, Expand, Project } from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import { alike, conditionOf, partitionedFurther, selected } from "../build.js";
import { passesRowsOf, SIDES } from "../../plans/join-traits.js";
import type { Correlation } from "./correlation.js";
import { exposeOrder, joinAggregates, limitPerGroup } from "./per-group.js";
import { valuesAsUnion } from "./values-as-union.js";

/** A plan's rows for all outer values at once. `columns` tell which value each row belongs to. */
interface Tagged {
  readonly plan: LogicalPlan;
  readonly columns: readonly Attribute[];
}

export class DomainJoin {
  private readonly domain: LogicalPlan;

  constructor(
    input: LogicalPlan,
    private readonly correlation: Correlation,
  ) {
    const source = sourceOf(input, correlation.attributes);
    if (source.some(isRandom)) throw unsupported("This subquery, correlated with a random value,");
    this.domain = new Aggregate(correlation.attributes, [], source);
  }

  tag(plan: LogicalPlan): Tagged {
    if (!this.correlation.isInPlan(plan)) {
      const domain = withFreshIds(this.domain);
      return { plan: new Join("inner", domain, plan, undefined), columns: domain.output };
    }
    switch (plan.kind) {
      case "values":
        return this.tag(valuesAsUnion(plan));
      case "join":
        return this.tagJoin(plan);
      case "union":
        return this.tagUnion(plan);
      case "limit":
        return this.tagLimit(plan);
      case "project":
      case "filter":
      case "aggregate":
      case "expand":
      case "generate":
      case "window":
      case "sort":
      case "broadcastHint":
        return this.tagUnary(plan, this.tag(plan.child));
      case "relation":
      case "series":
      case "commonTableScan":
      case "with":
      case "setOperation":
        throw internalError(`${plan.describe()} cannot be decorrelated.`);
    }
  }

  private tagUnary(original: LogicalPlan, { plan: input, columns }: Tagged): Tagged {
    const plan = original.mapExpressions((expression) => this.correlation.resolve(expression, columns));
    if (plan.kind === "project") {
      return { plan: new Project([...plan.expressions, ...columns], input), columns };
    }
    if (plan.kind === "window") return { plan: partitionedFurther(plan, columns, input), columns };
    if (plan.kind === "expand") {
      const copies = columns.map((column) => column.withNewId());
      const projections = plan.projections.map((projection) => [...projection, ...columns]);
      return { plan: new Expand(projections, [...plan.output, ...copies], input), columns: copies };
    }
    if (plan.kind !== "aggregate") return { plan: plan.withChildren([input]), columns };
    if (plan.keys.length > 0) {
      return { plan: new Aggregate([...plan.keys, ...columns], plan.aggregates, input), columns };
    }

    const domain = withFreshIds(this.domain);
    return {
      plan: joinAggregates(domain, plan, input, columns, alike(domain.output, columns)),
      columns: domain.output,
    };
  }

  private tagLimit(limit: Limit): Tagged {
    const exposed = exposeOrder(limit.child);
    const { plan, columns } = this.tag(exposed.plan);
    const order = exposed.order.map((key) => ({
      ...key,
      expression: this.correlation.resolve(key.expression, columns),
    }));
    return { plan: limitPerGroup(limit, plan, columns, order), columns };
  }

  private tagUnion(union: Union): Tagged {
    const inputs = union.children.map((child) => {
      const { plan, columns } = this.tag(child);
      return selected(plan, [...child.output, ...columns]);
    });
    const columns = this.domain.output.map((column) => column.withNewId());
    return { plan: new Union(inputs, [...union.output, ...columns]), columns };
  }

  private tagJoin(join: Join): Tagged {
    const { type, options } = join;
    const conjunctsOver = (columns: readonly Attribute[]): Expression[] =>
      conjunctsOf(join.condition).map((conjunct) => this.correlation.resolve(conjunct, columns));

    if (passesRowsOf(type, "left") && !this.correlation.isInPlan(join.right)) {
      const { plan, columns } = this.tag(join.left);
      return {
        plan: new Join(type, plan, join.right, conditionOf(conjunctsOver(columns)), options),
        columns,
      };
    }
    if (passesRowsOf(type, "right") && !this.correlation.isInPlan(join.left)) {
      const { plan, columns } = this.tag(join.right);
      return { plan: new Join(type, join.left, plan, conditionOf(conjunctsOver(columns)), options), columns };
    }

    const [left, right] = [this.tag(join.left), this.tag(join.right)];
    const condition = conditionOf([...alike(left.columns, right.columns), ...conjunctsOver(left.columns)]);
    const plan = new Join(type, left.plan, right.plan, condition, options);
    if (type !== "full") return { plan, columns: type === "right" ? right.columns : left.columns };

    const merged = left.columns.map((column, index) => {
      const either = [column, right.columns[index]].map((side) => side.withNullable(true));
      return new Alias(new Coalesce(either), column.name);
    });
    return {
      plan: new Project([...plan.output, ...merged], plan),
      columns: merged.map((alias) => alias.toAttribute()),
    };
  }
}

function isRandom(operator: LogicalPlan): boolean {
  return operator.expressions.some((expression) => !expression.deterministic);
}

/** Keeps a chain of subqueries, each with a domain over all before it, from doubling the plan at each step. */
const MAX_REPEATED_OPERATORS = 30;

function isFitToRepeat(plan: LogicalPlan): boolean {
  let size = 0;
  return !plan.some(
    (operator) => ++size > MAX_REPEATED_OPERATORS || operator.kind === "limit" || isRandom(operator),
  );
}

/**
 * The part of the input to compute the domain from. That is a second evaluation, so it leaves out operators that
 * might keep other rows the second time: a domain that is too large does no harm.
 */
function sourceOf(input: LogicalPlan, attributes: readonly Attribute[]): LogicalPlan {
  const isJoin = input.kind === "join";
  const keepsEveryRow =
    input.kind === "project" || (isJoin && ["left", "mark", "single"].includes(input.type));
  if (!keepsEveryRow && isFitToRepeat(input)) return input;

  const candidates = isJoin
    ? SIDES.filter((side) => passesRowsOf(input.type, side)).map((side) => input[side])
    : input.children;
  const supplier = candidates.find((child) => {
    const ids = idsOf(child.output);
    return attributes.every(({ id }) => ids.has(id));
  });
  return supplier === undefined ? input : sourceOf(supplier, attributes);
}
