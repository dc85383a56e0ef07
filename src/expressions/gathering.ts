import type { CodeBuilder } from "../../codegen/builder.js";
import type { Code } from "../../codegen/code.js";
import type { Operand } from "../../codegen/operand.js";
import type { Keeping } from "../../runtime/stages/group-lists.js";
import { type DataType, valueKindOf } from "../types/data-type.js";

/**
 * How a stage computes an aggregate that needs many of a group's values: it gathers them in lists, which are flat
 * columns, and makes the result from those. The aggregator's own state is then left to windows and the interpreter.
 */
export interface Gathering {
  readonly keeps: Keeping;
  /** The arguments that get a list each. A row in which the first is NULL is left out. Any other must be a constant. */
  readonly listed: readonly number[];
  /** What is listed in place of the only argument. */
  readonly digest?: Digest;
  /** Takes a `ListSlice` for each list, and gives the exact result, unless there is a `generate` to call it. */
  readonly finish?: (...args: never[]) => unknown;
  readonly generate?: (lists: GatheredLists) => Operand;
}

/** Values that a stage may hold as objects gain nothing from columns. */
export function gatheringOf(type: DataType, gathering: Gathering): Gathering | undefined {
  return valueKindOf(type) === "object" ? undefined : gathering;
}

export interface Digest {
  readonly dataType: DataType;
  /** `self` is a name for this object, on whichever thread runs the code. */
  generate(builder: CodeBuilder, value: Operand, self: Code): Operand;
}

export interface GatheredLists {
  readonly builder: CodeBuilder;
  /** Each as an array. */
  readonly lists: readonly Operand[];
  /** Emits a call of `finish`, with these arguments before the lists, and returns a name for what it gives. */
  readonly finish: (...args: readonly Code[]) => Code;
}
