import type { CommonTableScan, With } from "./common-tables.js";
import type { Join } from "./join.js";
import type { Relation, RangeRelation, Values } from "./leaves.js";
import type {
  Aggregate,
  BroadcastHint,
  Expand,
  Filter,
  Generate,
  Limit,
  Project,
  Sort,
  Window,
} from "./operators.js";
import type { SetOperation, Union } from "./set-operations.js";

/**
 * An immutable, resolved tree of relational operators. The inputs of one operator share no attribute id.
 * Code that has to know every operator switches on `kind` without a default, so the type checker lists what a new one needs.
 */
export type LogicalPlan =
  | Relation
  | Values
  | RangeRelation
  | CommonTableScan
  | Project
  | Filter
  | Aggregate
  | Expand
  | Generate
  | Window
  | Sort
  | Limit
  | BroadcastHint
  | Join
  | Union
  | SetOperation
  | With;

export function idsOf(attributes: readonly { readonly id: number }[]): Set<number> {
  const ids = new Set<number>();
  for (let index = 0; index < attributes.length; index++) ids.add(attributes[index].id);
  return ids;
}

const MAX_LISTED = 25;

/** A list as `explain` prints one. */
export function listOf(items: readonly unknown[]): string {
  const more = items.length > MAX_LISTED ? [`... ${items.length - MAX_LISTED} more`] : [];
  return `[${[...items.slice(0, MAX_LISTED), ...more].join(", ")}]`;
}
