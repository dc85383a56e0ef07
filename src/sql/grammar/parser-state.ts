import type { Value } from "../../../runtime/values.js";
import type { Settings } from "../../types/settings.js";
import type { TokenStream } from "../../types/text/token-stream.js";
import type { ExpressionSyntax, QuerySyntax } from "../syntax.js";

/** What every rule works on. Rules recurse through its methods, so their files form no cycle. */
export interface Parser extends TokenStream {
  readonly settings: Settings;
  expression(): ExpressionSyntax;
  /** An expression without AND, OR, NOT and predicates such as IN, whose keywords the caller gives a meaning. */
  valueExpression(): ExpressionSyntax;
  query(): QuerySyntax;
  /** Notes a table that the statement names, from `start` to here. */
  table(name: readonly string[], start: number): QuerySyntax;
  /** Takes `:name` or `?`, and returns its key. */
  parameter(): string | number;
  /** The value of a constant expression, which IDENTIFIER needs before the statement can be read on. */
  constantValue(expression: ExpressionSyntax): Value;
}
