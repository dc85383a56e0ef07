/** What passes where an argument must be a constant. */
import type { Signature } from "./declaration.js";
import type { Expression } from "./expression.js";
import { Pattern } from "./patterns.js";

/** What a call adds to its tree's patterns, if the function `foldsLate`. */
export function foldingPattern({ foldsLate }: Signature, args: readonly Expression[]): Pattern {
  const isLate = foldsLate === "onBinary" ? args[0].dataType.kind === "binary" : foldsLate === true;
  return isLate ? Pattern.FoldsLate : Pattern.None;
}

/** Stricter than `foldable`, so that a query which passes here also passes on a cluster. */
export function countsAsConstant(expression: Expression): boolean {
  return expression.foldable && !expression.holds(Pattern.FoldsLate);
}
