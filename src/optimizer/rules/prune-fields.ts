/** Leaves uncomputed the parts of a struct, an array or a map that may fail and that nothing reads. */
import type { Value } from "../../../runtime/values.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { arrayItem, mapItem, structField } from "../../functions/collections/access.js";
import { array, map } from "../../functions/collections/constructors.js";
import { namedStruct } from "../../functions/collections/structs.js";
import { Relation } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Demand } from "../../plans/table-provider.js";
import { isNested } from "../../types/type-traits.js";
import { mayFail } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const pruneFields: PlanRule = {
  name: "SimplifyExtractValueOps",
  apply(plan) {
    const constructs = ({ expressions }: LogicalPlan): boolean =>
      expressions.some((expression) => expression.some((node) => isCallOf(node, namedStruct, array, map)));
    return plan.some(constructs) ? new FieldPruner(false).pruneForWholeRows(plan) : plan;
  },
};

/** Tells each file which fields of its structs are read. It runs last, since other rules do not keep that up to date. */
export const pruneStoredFields: PlanRule = {
  name: "SchemaPruning",
  apply: (plan) => (plan.some(readsStoredStructs) ? new FieldPruner(true).pruneForWholeRows(plan) : plan),
};

function readsStoredStructs(plan: LogicalPlan): plan is Relation {
  const isFile = plan.kind === "relation" && plan.source.lastSeen.chunks === undefined;
  return isFile && plan.output.some(({ dataType }) => dataType.kind === "struct");
}

const NOTHING: Demand = new Map();

function either(first: Demand, second: Demand): Demand {
  if (first === "all" || second === "all") return "all";
  const parts = new Map(first);
  for (const [key, demand] of second) parts.set(key, either(parts.get(key) ?? NOTHING, demand));
  return parts;
}

/** Goes from the root down, so that it has met all the readers of a column when it reaches its definition. */
class FieldPruner {
  private readonly demands = new Map<number, Demand>();

  constructor(private readonly tellsFiles: boolean) {}

  pruneForWholeRows(plan: LogicalPlan): LogicalPlan {
    for (const column of plan.output) this.demand(column, "all");
    return this.prune(plan);
  }

  private prune(plan: LogicalPlan): LogicalPlan {
    if (this.tellsFiles && readsStoredStructs(plan)) {
      const { source, output, ordinals } = plan;
      return new Relation(
        source,
        output,
        ordinals,
        output.map((column) => this.demandOn(column)),
      );
    }
    const operator = plan.mapExpressions((expression) =>
      this.narrow(expression, plan.kind === "project" ? this.demandOn(expression as Alias) : "all"),
    );
    const inputs: LogicalPlan[] = [];
    for (const child of plan.children) {
      if (plan.kind === "union") {
        plan.output.forEach((column, position) => this.demand(child.output[position], this.demandOn(column)));
      }
      const readsWholeRows = plan.kind === "with" || plan.kind === "setOperation";
      inputs.push(readsWholeRows ? this.pruneForWholeRows(child) : this.prune(child));
    }
    return withInputs(operator, inputs);
  }

  private demandOn({ id }: Attribute | Alias): Demand {
    return this.demands.get(id) ?? NOTHING;
  }

  private demand(column: Attribute, demand: Demand): void {
    this.demands.set(column.id, either(this.demandOn(column), demand));
  }

  private narrow(node: Expression, demand: Demand): Expression {
    if (node instanceof Attribute) this.demand(node, demand);
    if (node instanceof Alias) return node.mapChildren((child) => this.narrow(child, demand));
    const [collection, subscript] = node.children;
    const key = isCallOf(node, structField, arrayItem, mapItem) ? keyOf(subscript) : undefined;
    if (key !== undefined) {
      const narrowed = this.narrow(collection, new Map([[key, demand]]));
      return narrowed === collection ? node : node.withChildren([narrowed, subscript]);
    }
    if (demand === "all" || !isCallOf(node, namedStruct, array, map)) {
      return node.mapChildren((child) => this.narrow(child, "all"));
    }
    return node.withChildren(
      node.children.map((part, position) => {
        const partKey = keyOfPart(node, position);
        const wanted = partKey === undefined ? "all" : demand.get(partKey);
        if (wanted === undefined && mayFail(part)) return new Literal(null, part.dataType);
        return this.narrow(part, wanted ?? NOTHING);
      }),
    );
  }
}

function keyOf(subscript: Expression): string | undefined {
  const isPlain =
    subscript instanceof Literal && !isNested(subscript.dataType) && subscript.dataType.kind !== "binary";
  return isPlain ? String(subscript.value as Exclude<Value, object>) : undefined;
}

/** The subscript that reads this argument of a constructor, if it is a value and that is known. */
function keyOfPart(constructor: Expression, position: number): string | undefined {
  const [isArray, isMap] = [array, map].map((kind) => isCallOf(constructor, kind));
  if (isArray) return String(position);
  if (position % 2 === 0) return undefined;
  return isMap ? keyOf(constructor.children[position - 1]) : String((position - 1) / 2);
}
