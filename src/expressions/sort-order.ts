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
