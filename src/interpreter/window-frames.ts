/** Peers and frames of a sorted partition, however its rows are stored. */
import type { Value } from "../../runtime/values.js";
import { firstIndexWhere } from "../../runtime/lists.js";
import type { WindowPartition } from "../expressions/declaration.js";
import type { FrameBound, WindowExpression } from "../expressions/window-expression.js";
import { compareInDirection } from "../expressions/sort-order.js";

export type Peers = Pick<WindowPartition, "size" | "peersStart" | "peersEnd">;

/** The value, on a row of the partition, of one of the window expression's `children`. */
export type ChildReader = (index: number, row: number) => Value;

/** The peers are found when first asked for, since many functions never ask. */
export function findPeers(size: number, tiesWithPrevious: (row: number) => boolean): Peers {
  let bounds: { starts: Int32Array; ends: Int32Array } | undefined;
  const measure = (): NonNullable<typeof bounds> => {
    const starts = new Int32Array(size);
    const ends = new Int32Array(size).fill(size);
    for (let row = 1; row < size; row++) starts[row] = tiesWithPrevious(row) ? starts[row - 1] : row;
    for (let row = size - 2; row >= 0; row--) ends[row] = starts[row + 1] <= row ? ends[row + 1] : row + 1;
    return { starts, ends };
  };
  return {
    size,
    peersStart: (row) => (bounds ??= measure()).starts[row],
    peersEnd: (row) => (bounds ??= measure()).ends[row],
  };
}

/** The partition as one window expression sees it. An empty frame ends where it starts. */
export function framePartition(window: WindowExpression, peers: Peers, child: ChildReader): WindowPartition {
  const { unit, lower, upper } = window.frame;
  const { size, peersStart, peersEnd } = peers;
  const sortKey = window.call.children.length + window.partitionBy.length;
  const firstBoundary = sortKey + window.orderBy.length;

  const edge = (bound: FrameBound, isEnd: boolean, boundaryIndex: number): ((row: number) => number) => {
    const past = Number(isEnd);
    switch (bound.kind) {
      case "unbounded":
        return () => (isEnd ? size : 0);
      case "current":
        if (unit === "rows") return (row) => row + past;
        return isEnd ? peersEnd : peersStart;
      case "rows":
        return (row) => Math.min(size, Math.max(0, row + bound.offset + past));
      case "value":
        return (row) => {
          const boundary = child(boundaryIndex, row);
          return firstIndexWhere(size, (other) => {
            const order = compareInDirection(child(sortKey, other), boundary, window.orderBy[0]);
            return isEnd ? order > 0 : order >= 0;
          });
        };
    }
  };

  const frameStart = edge(lower, false, firstBoundary);
  const upperEdge = edge(upper, true, firstBoundary + Number(lower.kind === "value"));
  const frameEnd = (row: number): number => Math.max(frameStart(row), upperEdge(row));
  return { size, peersStart, peersEnd, argument: child, frameStart, frameEnd };
}
