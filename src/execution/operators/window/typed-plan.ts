/** Decides, from the columns as they turned out, whether a window function can run in typed arrays. */
import type { Lease } from "../../../../runtime/columns/lease.js";
import { type NumberArray, type NumberStorage, storageOf } from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import { holdsNumbers } from "../../../../runtime/kernels/sorting/key-words.js";
import type { FrameAggregate } from "../../../../runtime/kernels/windows/frame-aggregates.js";
import type { Edge, FrameEdges } from "../../../../runtime/kernels/windows/frames.js";
import type { TypedWindow } from "../../../../runtime/kernels/windows/typed-windows.js";
import { isAveragedAsDoubles } from "../../../../runtime/scalars/numbers/decimal-mean.js";
import { AggregateCall } from "../../../expressions/aggregate-call.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { rangeOfType } from "../../../expressions/representation.js";
import type { FrameBound, WindowCall, WindowExpression } from "../../../expressions/window-expression.js";
import { valueKindOf } from "../../../types/data-type.js";

/** The stored column of one of a window's children. A constant argument has none. */
export type ColumnOf = (child: Expression) => Vector | undefined;

export interface TypedPlan extends TypedWindow {
  /** Set if the results are row numbers: the column that they pick from, and the value where they pick none. */
  readonly picks?: { readonly from: Vector; readonly otherwise: Expression | undefined } | undefined;
}

type Choice = Pick<TypedPlan, "computes" | "picks"> & { readonly storage: NumberStorage };

export function planTyped(
  window: WindowExpression,
  columnOf: ColumnOf,
  rowCount: number,
  lease: Lease,
): TypedPlan | undefined {
  const { call } = window;
  const edges = edgesOf(window, columnOf);
  const choice =
    call instanceof AggregateCall ? chooseAggregate(call, columnOf) : chooseFunction(call, columnOf);
  if (edges === undefined || choice === undefined) return undefined;
  const { computes, picks, storage } = choice;
  const nullable = computes.kind === "aggregate" && call.nullable;
  const results = {
    values: lease.uninitialized(storage, rowCount),
    nulls: nullable ? lease.uninitialized("uint8", rowCount) : null,
  };
  return { computes, picks, edges, results };
}

function edgesOf({ frame, orderBy }: WindowExpression, columnOf: ColumnOf): FrameEdges | undefined {
  const edgeOf = (bound: FrameBound): Edge | undefined => {
    switch (bound.kind) {
      case "unbounded":
        return { kind: "partition" };
      case "current":
        return frame.unit === "rows" ? { kind: "rows", offset: 0 } : { kind: "peers" };
      case "rows":
        return bound;
      case "value": {
        const [{ expression, ascending, nullsFirst }] = orderBy;
        const [vector, boundary] = [columnOf(expression), columnOf(bound.boundary)];
        if (vector === undefined || boundary === undefined || ![vector, boundary].every(holdsNumbers)) {
          return undefined;
        }
        return { kind: "value", key: { vector, ascending, nullsFirst }, boundary };
      }
    }
  };
  const [lower, upper] = [edgeOf(frame.lower), edgeOf(frame.upper)];
  return lower && upper && { lower, upper };
}

function chooseFunction(
  { implementation, children, dataType }: WindowCall,
  columnOf: ColumnOf,
): Choice | undefined {
  const { inline: computes } = implementation;
  if (computes === undefined) return undefined;
  if (computes.kind !== "shift" && computes.kind !== "inFrame") {
    return { computes, storage: dataType.kind === "double" ? "float64" : "int32" };
  }
  const from = columnOf(children[0]);
  const fallback = computes.kind === "shift" ? children[2] : undefined;
  const otherwise = fallback instanceof Literal && fallback.value === null ? undefined : fallback;
  // The stage above reads the default, and must not compute one for fewer rows than the interpreter does.
  const isReadable =
    otherwise === undefined || otherwise instanceof Literal || otherwise instanceof Attribute;
  if (from?.kind !== valueKindOf(dataType) || !isReadable) return undefined;
  return { computes, storage: "int32", picks: { from, otherwise } };
}

function chooseAggregate(call: AggregateCall, columnOf: ColumnOf): Choice | undefined {
  const { aggregator, args, filter } = call;
  if (filter !== undefined || args.length === 0) return undefined;
  const [argument] = args;
  const vector = columnOf(argument);
  if (aggregator.inline === "count" && args.length === 1 && (vector !== undefined || !argument.nullable)) {
    return {
      computes: { kind: "aggregate", operation: "count", values: null, nulls: vector?.nulls ?? null },
      storage: "int32",
    };
  }
  if (vector === undefined) return undefined;
  const { flatState } = aggregator;
  if ((flatState === "first" || flatState === "last") && aggregator.acceptsNulls === true) {
    return {
      computes: { kind: "inFrame", index: flatState === "first" ? 0 : -1 },
      storage: "int32",
      picks: { from: vector, otherwise: undefined },
    };
  }
  const fold = holdsNumbers(vector) ? foldOf(call, vector) : undefined;
  if (fold === undefined) return undefined;
  const values = vector.values as NumberArray;
  const isExtreme = fold.operation === "min" || fold.operation === "max";
  const storage = isExtreme
    ? (storageOf(values) as NumberStorage)
    : call.dataType.kind === "year_month_interval"
      ? "int32"
      : "float64";
  return { computes: { kind: "aggregate", ...fold, values, nulls: vector.nulls }, storage };
}

/** Integers are summed only where doubles hold every total exactly, and no result can overflow its type. */
function foldOf(
  { aggregator: { inline }, args, dataType }: AggregateCall,
  vector: Vector,
): Pick<FrameAggregate, "operation" | "mean"> | undefined {
  if (inline === "min" || inline === "max") return { operation: inline };
  if (inline !== "sum" && inline !== "average") return undefined;
  if (vector.kind === "float") {
    return inline === "sum" ? { operation: "sum" } : { operation: "sum", mean: { kind: "quotient" } };
  }

  const largest = Math.max(0, -vector.min, vector.max);
  const largestTotal = largest * vector.values.length;
  if (!(largestTotal < Number.MAX_SAFE_INTEGER)) return undefined;
  if (inline === "sum") {
    return largestTotal < Number(rangeOfType(dataType).max) ? { operation: "total" } : undefined;
  }
  if (dataType.kind === "double") return { operation: "total", mean: { kind: "quotient" } };

  const input = args[0].dataType;
  if (dataType.kind !== "decimal" || input.kind !== "decimal") return undefined;
  if (isAveragedAsDoubles(input.precision)) {
    return { operation: "total", mean: { kind: "asDoubles", scale: input.scale } };
  }
  const factor = 10 ** (dataType.scale - input.scale);
  return largest * factor < Number.MAX_SAFE_INTEGER
    ? { operation: "total", mean: { kind: "exact", factor } }
    : undefined;
}
