import type { SortDirection } from "./declaration.js";
import type { Expression, Printer } from "./expression.js";

export interface SortOrder extends SortDirection {
  readonly expression: Expression;
}

export function formatSortOrder({ expression, ascending, nullsFirst }: SortOrder, print: Printer): string {
  return `${print(expression)} ${ascending ? "ASC" : "DESC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
}
