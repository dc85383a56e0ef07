import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { BroadcastHint } from "../../plans/operators.js";
import type { ExpressionSyntax, SelectSyntax } from "../../sql/syntax.js";
import type { Settings } from "../../types/settings.js";
import { passThrough, type Resolved } from "../resolved.js";

const BROADCAST_HINTS = new Set(["broadcast", "broadcastjoin", "mapjoin"]);

/** Marks the tables that a hint wants broadcast, or the whole input if it names none. Other hints are ignored. */
export function withHints(input: Resolved, hints: SelectSyntax["hints"], settings: Settings): Resolved {
  let result = input;
  for (const { name, args } of hints) {
    if (!BROADCAST_HINTS.has(name.toLowerCase())) continue;
    if (args.length === 0) result = passThrough(result, (child) => new BroadcastHint(child));
    for (const table of args.map(tableName)) {
      const columns = table.length === 0 ? [] : result.scope.qualifiedBy(table, settings);
      if (columns.length === 0) continue;
      const ids = idsOf(columns.map(({ attribute }) => attribute));
      result = { plan: markSource(result.plan, ids), scope: result.scope };
    }
  }
  return result;
}

function tableName(arg: ExpressionSyntax): readonly string[] {
  if (arg.kind === "name") return arg.parts;
  return arg.kind === "literal" && typeof arg.value === "string" ? arg.value.split(".") : [];
}

/** Marks the side of a join that gives just these attributes. */
function markSource(plan: LogicalPlan, ids: ReadonlySet<number>): LogicalPlan {
  if (!plan.output.some(({ id }) => ids.has(id))) return plan;
  const isSource = plan.output.every(({ id }) => ids.has(id));
  const isSemiJoin = plan.kind === "join" && plan.output === plan.left.output;
  return isSource && !isSemiJoin
    ? new BroadcastHint(plan)
    : plan.mapChildren((child) => markSource(child, ids));
}
