/**
 * The kinds of type, and the facts about each that other code goes by. Start here to add one: the type checker then
 * names each operation that it lacks, since every operation on types is a table or a `switch` without a `default`.
 */
import type { ValueKind } from "../../runtime/values.js";

interface KindTraits {
  /** Types share a family only if every rule of casts and coercion that names the family holds for all of them. */
  readonly family:
    | "null"
    | "boolean"
    | "integral"
    | "floating"
    | "decimal"
    | "string"
    | "binary"
    | "date"
    | "timestamp"
    | "ansi_interval"
    | "calendar_interval"
    | "nested";
  /** How values are stored. Comparisons, sorts and the keys of groups and joins see only these exact values. */
  readonly values: ValueKind;
  /** Whether `<` and ORDER BY apply, if they do to the types inside it. */
  readonly isOrderable: boolean;
  /** Whether it is one of Spark's atomic types, to which a string beside it is cast unasked. */
  readonly isAtomic: boolean;
}

export const KINDS = {
  null: { family: "null", values: "object", isOrderable: true, isAtomic: false },
  boolean: { family: "boolean", values: "boolean", isOrderable: true, isAtomic: true },
  byte: { family: "integral", values: "int", isOrderable: true, isAtomic: true },
  short: { family: "integral", values: "int", isOrderable: true, isAtomic: true },
  int: { family: "integral", values: "int", isOrderable: true, isAtomic: true },
  long: { family: "integral", values: "long", isOrderable: true, isAtomic: true },
  float: { family: "floating", values: "float", isOrderable: true, isAtomic: true },
  double: { family: "floating", values: "float", isOrderable: true, isAtomic: true },
  decimal: { family: "decimal", values: "long", isOrderable: true, isAtomic: true },
  string: { family: "string", values: "string", isOrderable: true, isAtomic: true },
  binary: { family: "binary", values: "object", isOrderable: true, isAtomic: true },
  date: { family: "date", values: "int", isOrderable: true, isAtomic: true },
  timestamp: { family: "timestamp", values: "long", isOrderable: true, isAtomic: true },
  timestamp_ntz: { family: "timestamp", values: "long", isOrderable: true, isAtomic: true },
  year_month_interval: { family: "ansi_interval", values: "int", isOrderable: true, isAtomic: true },
  day_time_interval: { family: "ansi_interval", values: "long", isOrderable: true, isAtomic: true },
  calendar_interval: { family: "calendar_interval", values: "object", isOrderable: false, isAtomic: false },
  array: { family: "nested", values: "object", isOrderable: true, isAtomic: false },
  map: { family: "nested", values: "object", isOrderable: false, isAtomic: false },
  struct: { family: "nested", values: "object", isOrderable: true, isAtomic: false },
} as const satisfies Record<string, KindTraits>;

export type Family = KindTraits["family"];

export type KindIn<Wanted extends Family> = {
  [Kind in keyof typeof KINDS]: (typeof KINDS)[Kind]["family"] extends Wanted ? Kind : never;
}[keyof typeof KINDS];

export function kindsIn<Wanted extends Family>(...families: Wanted[]): KindIn<Wanted>[] {
  return Object.entries(KINDS)
    .filter(([, { family }]) => families.includes(family as Wanted))
    .map(([kind]) => kind as KindIn<Wanted>);
}
