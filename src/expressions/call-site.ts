import { internalError, QueryError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { Settings } from "../types/settings.js";
import { reviveType } from "../types/type-traits.js";
import type { CallSite, SortDirection } from "./declaration.js";
import { EMPTY_ROW, type Expression } from "./expression.js";
import { countsAsConstant } from "./constants.js";

/** All that a `bind` saw, as plain data: a worker that binds from it gets the same implementation. */
export interface CallFacts extends Pick<
  CallSite,
  "name" | "types" | "nullables" | "settings" | "ignoreNulls" | "ordering"
> {
  /** The constants that `bind` asked for, by position. */
  readonly constants: Map<number, Value | undefined>;
}

export function describeCall(
  name: string,
  args: readonly Expression[],
  settings: Settings,
  ignoreNulls?: boolean,
  ordering: readonly SortDirection[] = [],
): CallFacts {
  const types = args.map((arg) => arg.dataType);
  const nullables = args.map((arg) => arg.nullable);
  return { name, types, nullables, settings, ignoreNulls, ordering, constants: new Map() };
}

interface Bound<Result> {
  readonly bound: Result;
  /** Whether `bind` has asked for an argument's value, even in vain. */
  readonly readsArguments: boolean;
}

/** Binds at a site that evaluates constant arguments on demand, and records them in `facts`. */
export function bindRecording<Result>(
  declaration: { bind(call: CallSite): Result },
  facts: CallFacts,
  args: readonly Expression[],
): Bound<Result> {
  let readsArguments = false;
  let isBound = false;
  const noteReading = (): void => {
    // By then the result may serve calls with other arguments.
    if (isBound) throw internalError(`\`${facts.name}\` reads a constant after it was bound.`);
    readsArguments = true;
  };
  const valueOf = (index: number): Value => {
    const value = args[index].eval(EMPTY_ROW);
    facts.constants.set(index, value);
    return value;
  };
  const requireConstant = (index: number, refusal?: () => QueryError): Value => {
    noteReading();
    if (countsAsConstant(args[index])) return valueOf(index);
    throw (
      refusal?.() ??
      new QueryError(
        "DATATYPE_MISMATCH.NON_FOLDABLE_INPUT",
        `Argument ${index + 1} of \`${facts.name}\` must be a constant, and ${args[index].sql()} is not.`,
      )
    );
  };
  const constant = (index: number): Value | undefined => {
    noteReading();
    if (index >= args.length || !args[index].foldable) return undefined;
    try {
      return valueOf(index);
    } catch (error) {
      // The call may sit in a branch that no row takes, so the error must wait for a row.
      if (error instanceof QueryError) return undefined;
      throw error;
    }
  };
  const { name, types, nullables, settings, ignoreNulls, ordering } = facts;
  const site = { name, types, nullables, settings, ignoreNulls, ordering, constant, requireConstant };
  const bound = declaration.bind(site);
  isBound = true;
  return { bound, readsArguments };
}

export function replayedSite(facts: CallFacts): CallSite {
  return {
    ...facts,
    types: facts.types.map(reviveType),
    constant: (index) => facts.constants.get(index),
    requireConstant: (index) => facts.constants.get(index) ?? null,
  };
}
