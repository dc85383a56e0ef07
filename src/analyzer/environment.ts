import type { Declaration } from "../expressions/declaration.js";
import type { Literal } from "../expressions/literal.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { AnalyzedInput } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import type { Resolved } from "./resolved.js";

/** What a session knows that a query may name. */
export interface AnalysisEnvironment {
  readonly settings: Settings;
  /** A table or a view. The analyzer gives each use fresh ids, and qualifies its columns by the name. */
  lookupTable(name: readonly string[]): Analyzed | undefined;
  /** For suggestions. */
  tableNames(): readonly string[];
  /** A user's function. Built-in ones are found without it. */
  lookupFunction(name: string): Declaration | undefined;
  parameter(key: string | number): Literal | undefined;
}

/** A resolved query. The output of its plan is exactly its visible columns. */
export interface Analyzed extends AnalyzedInput {
  readonly plan: LogicalPlan;
  /** What a further transformation may name. Only the analyzer reads it. */
  readonly resolved: Resolved;
  /** The catalog's full name for a table or a view, where that is more than the name that was written. */
  readonly qualifier?: readonly string[] | undefined;
}
