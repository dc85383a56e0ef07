/** Decides, from the columns as they turned out, whether a window function can run in typed arrays. */
import type { Vector } from "../../../../runtime/columns/vector.js";
import { holdsNumbers } from "../../../../runtime/kernels/sorting/key-words.js";
import type { Work } from "../../../../runtime/kernels/sorting/pieces.js";
import type { SortedRows } from "../../../../runtime/kernels/sorting/radix-sort.js";
import { listsOfFrames } from "../../../../runtime/kernels/windows/frame-lists.js";
import type { Edge, FrameEdges } from "../../../../runtime/kernels/windows/frames.js";
import type { TypedWindow } from "../../../../runtime/kernels/windows/typed-windows.js";
import { AggregateCall } from "../../../expressions/aggregate-call.js";
import { Attribute } from "../../../expressions/attribute.js";
import { Literal } from "../../../expressions/literal.js";
import type { FrameBound, WindowCall, WindowExpression } from "../../../expressions/window-expression.js";
import { collectList } from "../../../functions/aggregates/collect.js";
import { valueKindOf } from "../../../types/data-type.js";
import { chooseAggregate } from "./typed-aggregates.js";
import type { Choice, ColumnOf, WindowInput } from "./window-input.js";

export interface TypedPlan extends Pick<Choice, "picks"> {
  readonly typed: TypedWindow;
}

export function* planTyped(window: WindowExpression, input: WindowInput): Work<TypedPlan | undefined> {
  const { call } = window;
  const { columnOf, rowCount, lease } = input;
  const edges = edgesOf(window, columnOf);
  if (edges === undefined) return undefined;
  const choice =
    call instanceof AggregateCall ? yield* chooseAggregate(call, input) : chooseFunction(call, columnOf);
  if (choice === undefined) return undefined;
  const { computes, picks, storage, skipped = null } = choice;
  const nullable = call instanceof AggregateCall && call.nullable && picks === undefined;
  const results = {
    values: lease.uninitialized(storage, rowCount),
    nulls: nullable ? lease.uninitialized("uint8", rowCount) : null,
  };
  return { typed: { computes, edges, skipped, results }, picks };
}

/** The results of `collect_list`, which have no fixed size, and so are made on one thread. */
export function* collectFrames(
  window: WindowExpression,
  columnOf: ColumnOf,
  sorted: SortedRows,
): Work<Vector | undefined> {
  const { call } = window;
  if (!(call instanceof AggregateCall) || call.declaration !== collectList) return undefined;
  const [column, edges] = [columnOf(call.args[0]), edgesOf(window, columnOf)];
  return column && edges && (yield* listsOfFrames(column, edges, sorted));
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
  const skipped = computes.skipsNulls === true ? from.nulls : null;
  return { computes, storage: "int32", skipped, picks: { from, otherwise } };
}
