import { NEW_PARTITION, TIE } from "../../../../runtime/kernels/sorting/run-sorter.js";
import type { Peers } from "../../../interpreter/window-frames.js";

/** The partitions and peers of sorted rows, from where the sort found their keys to change. */
export class SortedPartitions {
  private cachedStarts: Int32Array | undefined;
  private cachedEnds: Int32Array | undefined;

  constructor(private readonly boundaries: Uint8Array) {}

  get rowCount(): number {
    return this.boundaries.length;
  }

  /** The partition that starts at this position. */
  startingAt(start: number): Peers {
    const next = this.boundaries.indexOf(NEW_PARTITION, start + 1);
    return {
      size: (next < 0 ? this.rowCount : next) - start,
      peersStart: (row) => (this.cachedStarts ??= this.findStarts())[start + row] - start,
      peersEnd: (row) => (this.cachedEnds ??= this.findEnds())[start + row] - start,
    };
  }

  private findStarts(): Int32Array {
    const { boundaries } = this;
    const starts = new Int32Array(boundaries.length);
    for (let row = 1; row < starts.length; row++) {
      starts[row] = boundaries[row] === TIE ? starts[row - 1] : row;
    }
    return starts;
  }

  private findEnds(): Int32Array {
    const { boundaries } = this;
    const ends = new Int32Array(boundaries.length).fill(boundaries.length);
    for (let row = ends.length - 2; row >= 0; row--) {
      ends[row] = boundaries[row + 1] === TIE ? ends[row + 1] : row + 1;
    }
    return ends;
  }
}
