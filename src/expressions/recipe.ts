import type { DataType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import type { CallFacts } from "./call-site.js";

export type CastMode = "ansi" | "legacy" | "try";

export type RecipeSource =
  /** `key` is the declaration's own name, and `facts.name` the one that was written. */
  | { readonly kind: "function"; readonly key: string; readonly facts: CallFacts }
  | {
      readonly kind: "cast";
      readonly from: DataType;
      readonly to: DataType;
      readonly mode: CastMode;
      readonly settings: Settings;
    };

/** Closures cannot be posted to a worker. This is what it takes to make one there. */
export interface Recipe {
  readonly source: RecipeSource;
  /** "onBytes", or one of the implementation's helpers; by default its `evaluate`, or the aggregator itself. */
  readonly helper: string | undefined;
}
