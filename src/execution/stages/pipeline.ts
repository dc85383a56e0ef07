import type { Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { StateSpec } from "../../../runtime/stages/runner.js";
import type { Attribute, NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { SelectionPass } from "./selection.js";
import type { StageContext } from "./stage-context.js";

/** An operator's part of a stage's loop. */
export interface FusedOperator {
  /** Every expression that `consume` generates. */
  readonly expressions: readonly Expression[];
  /** The most rows that one input row can become. */
  readonly fanOut: number;
  /** Set if all that the operator does is to compute these columns. */
  readonly projection?: readonly NamedExpression[];
  /**
   * Emits the code for one input row, and calls `next`, once, where it has an output row.
   * That place is at the end of a loop's body, so `continue` drops the row.
   */
  consume(stage: StageContext, next: () => void): void;
  /** The comment above its code in `debug.codegen()`. */
  describe(): string;
}

/** The last part of a stage's loop. */
export interface StageEnd<Result> {
  readonly expressions: readonly Expression[];
  /** Emits the code that takes in one row. */
  consume(stage: StageContext): Result;
  describe(): string;
}

/** Where a stage's rows end up. Its `consume` describes the state that its code writes to. */
export interface Sink extends StageEnd<StateSpec> {
  /** Set if the outcome depends on how rows are divided among threads, as a sum of doubles does. */
  readonly dependsOnDivision: boolean;
  /** Set if one thread must take all of a batch. */
  readonly takesWholeBatches?: boolean;
}

/** Generates the passes that pick rows of a stage's source, and gives operators for what it could not make a pass. */
export type Selection = (stage: StageContext) => {
  passes: readonly SelectionPass[];
  rest: readonly FusedOperator[];
};

/** A table, and the operators that its rows will flow through without being stored. */
export interface Pipeline {
  readonly source: Table;
  /** One for each column of the source. */
  readonly attributes: readonly Attribute[];
  /** Where the source starts, if it is a part of the table that the operators were made for. */
  readonly firstRow?: number;
  /** Set if the source's `values` are overwritten once the pipeline has been consumed. */
  readonly isBorrowed?: boolean;
  readonly selection?: Selection;
  /** What the selection tests, apart from the keys of joins. */
  readonly condition?: Expression | undefined;
  readonly operators: readonly FusedOperator[];
}

export function pipelineOver(source: Table, attributes: readonly Attribute[]): Pipeline {
  return { source, attributes, operators: [] };
}

export function extended(pipeline: Pipeline, ...operators: readonly FusedOperator[]): Pipeline {
  return { ...pipeline, operators: [...pipeline.operators, ...operators] };
}

/** The pipeline over some of its batches. */
export function overBatches(pipeline: Pipeline, start: number, end: number): Pipeline {
  const { layouts, batches } = pipeline.source;
  const rowsIn = (some: readonly Batch[]): number => some.reduce((sum, { length }) => sum + length, 0);
  const own = batches.slice(start, end);
  const firstRow = (pipeline.firstRow ?? 0) + rowsIn(batches.slice(0, start));
  return { ...pipeline, source: { layouts, batches: own, rowCount: rowsIn(own) }, firstRow };
}

export function fanOutOf(pipeline: Pipeline): number {
  return pipeline.operators.reduce((fanOut, operator) => fanOut * operator.fanOut, 1);
}
