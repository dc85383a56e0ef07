import type { FrameBoundSyntax, FrameSyntax, WindowSyntax } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import { unexpectedArgument } from "./arguments.js";
import { type Column, type ColumnList, columnList, literalColumn, syntaxOfAll } from "./column.js";

/** An offset from the current row, negative for earlier rows; or one of the constants of {@link Window}. */
type FrameBound = number | bigint;

interface WindowParts {
  readonly partitionBy: readonly Column[];
  readonly orderBy: readonly Column[];
  readonly frame?: {
    readonly unit: FrameSyntax["unit"];
    readonly start: FrameBound;
    readonly end: FrameBound;
  };
}

/** The rows that a window function sees. It is immutable: start from {@link Window}. */
export class WindowSpec {
  readonly #parts: WindowParts;

  /** @internal */
  constructor(parts: WindowParts) {
    this.#parts = parts;
  }

  /** Computes apart for each distinct value of the columns. */
  partitionBy(...columns: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.#parts, partitionBy: columnList(columns) });
  }

  /** Orders the rows of each partition. */
  orderBy(...columns: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.#parts, orderBy: columnList(columns) });
  }

  /** A frame by position, both ends included: `rowsBetween(-2, 0)` is this row and the two before it. */
  rowsBetween(start: FrameBound, end: FrameBound): WindowSpec {
    return new WindowSpec({ ...this.#parts, frame: { unit: "rows", start, end } });
  }

  /** A frame by distance from this row's value of the ordering column, both ends included. */
  rangeBetween(start: FrameBound, end: FrameBound): WindowSpec {
    return new WindowSpec({ ...this.#parts, frame: { unit: "range", start, end } });
  }

  /** @internal */
  syntax(settings: Settings): WindowSyntax {
    const { partitionBy, orderBy, frame } = this.#parts;
    return {
      partitionBy: syntaxOfAll(partitionBy, settings),
      orderBy: orderBy.map((column) => column.sortSyntax(settings)),
      frame: frame && {
        unit: frame.unit,
        lower: boundSyntax(frame.start, settings),
        upper: boundSyntax(frame.end, settings),
      },
    };
  }
}

function boundSyntax(bound: FrameBound, settings: Settings): FrameBoundSyntax {
  if (typeof bound !== "bigint" && (typeof bound !== "number" || Number.isNaN(bound))) {
    throw unexpectedArgument("A frame's bound", "a number", bound);
  }
  if (Number(bound) === 0) return { kind: "currentRow" };
  // Spark spells the unbounded ends as the extremes of BIGINT.
  if (Math.abs(Number(bound)) >= 2 ** 63) {
    return { kind: bound < 0 ? "unboundedPreceding" : "unboundedFollowing" };
  }
  const offset = literalColumn(Number.isSafeInteger(Number(bound)) ? Number(bound) : bound);
  // An earlier row is a negative number FOLLOWING, as the column's name shows in Spark.
  return { kind: "following", offset: offset.syntax(settings) };
}

const ALL_ROWS = new WindowSpec({ partitionBy: [], orderBy: [] });

/**
 * Starts a {@link WindowSpec}.
 *
 * @example
 * sales.withColumn("place", rank().over(Window.partitionBy("shop").orderBy(desc("amount"))));
 */
export const Window = Object.freeze({
  /** The first row of the partition, as a frame's bound. */
  unboundedPreceding: -Infinity,
  /** The last row of the partition, as a frame's bound. */
  unboundedFollowing: Infinity,
  /** The current row, as a frame's bound. */
  currentRow: 0,
  /** See {@link WindowSpec.partitionBy}. */
  partitionBy: (...columns: ColumnList): WindowSpec => ALL_ROWS.partitionBy(...columns),
  /** See {@link WindowSpec.orderBy}. */
  orderBy: (...columns: ColumnList): WindowSpec => ALL_ROWS.orderBy(...columns),
  /** See {@link WindowSpec.rowsBetween}. */
  rowsBetween: (start: FrameBound, end: FrameBound): WindowSpec => ALL_ROWS.rowsBetween(start, end),
  /** See {@link WindowSpec.rangeBetween}. */
  rangeBetween: (start: FrameBound, end: FrameBound): WindowSpec => ALL_ROWS.rangeBetween(start, end),
});
