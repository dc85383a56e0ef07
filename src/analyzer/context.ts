import { locate } from "../../runtime/errors.js";
import type { AggregateCall } from "../expressions/aggregate-call.js";
import type { Attribute } from "../expressions/attribute.js";
import type { Literal } from "../expressions/literal.js";
import type { CallSyntax, ExpressionSyntax, Located, QuerySyntax, SelectSyntax } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import type { AnalysisEnvironment } from "./environment.js";
import type { WithScope } from "./relations/with-scope.js";
import type { Resolved } from "./resolved.js";
import type { Scope } from "./scope.js";

export type ExpressionOf<Kind extends ExpressionSyntax["kind"]> = ExpressionSyntax & { readonly kind: Kind };
export type QueryOf<Kind extends QuerySyntax["kind"]> = QuerySyntax & { readonly kind: Kind };

/** What a subquery sees of the query around it. As in Spark, it sees one level out and no further. */
export interface OuterQuery {
  /** Searched in order. */
  readonly scopes: readonly Scope[];
  /** Has the outer query compute an aggregate of its own columns, if it stands where it can. */
  readonly adopt?: ((call: AggregateCall) => Attribute) | undefined;
}

interface StatementState {
  hasDataFrame: boolean;
  /** A DataFrame's key is the same syntax in GROUP BY and in the SELECT list, and must draw the same values. */
  readonly seeds: Map<CallSyntax, Literal>;
}

/** Where in a statement a query stands. */
export interface QueryContext {
  readonly environment: AnalysisEnvironment;
  readonly settings: Settings;
  readonly commonTables: WithScope | undefined;
  readonly outer: OuterQuery | undefined;
  /** The named windows, the innermost first. */
  readonly windows: NonNullable<SelectSyntax["windows"]>;
  readonly statement: StatementState;
  /** The recursion, handed down so that the files of the analyzer do not import each other in a ring. */
  readonly resolveQuery: (syntax: QuerySyntax, context: QueryContext) => Resolved;
}

/** Points the errors of `work` at the syntax, unless they point at something inside it. */
export function at<Result>(syntax: Located, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw locate(error, syntax.origin);
  }
}
