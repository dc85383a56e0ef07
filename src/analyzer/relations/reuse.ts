/** One more use of a query that has been analysed. Each use has attributes of its own. */
import { QueryError, unsupported } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { CommonTable } from "../../plans/common-tables.js";
import { withFreshIds } from "../../plans/fresh-ids.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { outerAttributesOf } from "../../plans/subquery.js";
import { type Resolved, standingIn } from "../resolved.js";

/** A chain of queries that cannot be shared can double the plan at every step. */
const MAX_COPIED_NODES = 100_000;

const tables = new WeakMap<LogicalPlan, CommonTable>();

/** A table, a view or a DataFrame. Each use of a random one draws its own values. */
export function anotherUse(resolved: Resolved, name: string): Resolved {
  const { plan } = resolved;
  if (plan.children.length === 0) return standingIn(withFreshIds(plan), resolved);
  if (!plan.deterministic) return copyOf(resolved, name);
  return standingIn(remembered(tables, plan, () => new CommonTable(name, plan)).scan(), resolved);
}

/** Gives the uses of a query that WITH names. All see the same rows, though it is random. */
export function usesOfCommonTable({ plan, scope }: Resolved, name: string): () => Resolved {
  // SQL text names no DataFrame's column, so a long chain of tables need not remember former ids.
  const resolved = { plan, scope: scope.map((column) => ({ ...column, formerIds: undefined })) };
  if (outerAttributesOf(plan).length === 0) {
    const table = new CommonTable(name, plan);
    return () => standingIn(table.scan(), resolved);
  }

  let uses = 0;
  return () => {
    if (++uses === 1 || plan.deterministic) return copyOf(resolved, name);
    throw unsupported(`A second use of \`${name}\`, which is random and reads an outer column,`);
  };
}

function copyOf(resolved: Resolved, name: string): Resolved {
  if (resolved.plan.size <= MAX_COPIED_NODES) return standingIn(withFreshIds(resolved.plan), resolved);
  throw new QueryError(
    "LIMIT_EXCEEDED.PLAN_SIZE",
    `\`${name}\` is random or reads an outer column, so each use is a copy, and it has more than ${MAX_COPIED_NODES} parts.`,
  );
}
