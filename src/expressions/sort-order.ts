import { compareValues } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import type { SortDirection } from "./declaration.js";
import type { Expression, Printer } from "./expression.js";

export interface SortOrder extends SortDirection {
  readonly expression: Expression;
}

export function formatDirection({ ascending, nullsFirst }: SortDirection): string {
  return `${ascending ? "ASC" : "DESC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
}

export function formatSortOrder(order: SortOrder, print: Printer): string {
  return `${print(order.expression)} ${formatDirection(order)}`;
}

export interface Keyed {
  readonly keys: readonly Value[];
}

export function compareInDirection(left: Value, right: Value, direction: SortDirection): number {
  const order = compareValues(left, right);
  const isNatural = left === null || right === null ? direction.nullsFirst : direction.ascending;
  return isNatural ? order : -order;
}

export function compareKeys(left: Keyed, right: Keyed, directions: readonly SortDirection[]): number {
  for (let index = 0; index < directions.length; index++) {
    const order = compareInDirection(left.keys[index], right.keys[index], directions[index]);
    if (order !== 0) return order;
  }
  return 0;
}
