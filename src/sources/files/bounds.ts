import type { ColumnBound } from "../../plans/table-provider.js";

/**
 * Whether some value in a range may meet a bound, given how the range's least and greatest values compare
 * with the bound's: negative, zero, positive, or NaN for unknown.
 */
export function mayMeet(operator: ColumnBound["operator"], least: number, greatest: number): boolean {
  switch (operator) {
    case "=":
      return !(least > 0 || greatest < 0);
    case "<":
      return !(least >= 0);
    case "<=":
      return !(least > 0);
    case ">":
      return !(greatest <= 0);
    case ">=":
      return !(greatest < 0);
  }
}
