import type { Peers } from "../../interpreter/window-frames.js";

/** In a sort's `differsAt`, the group of keys that makes partitions. The other group makes peers. */
const PARTITION_KEYS = 0;

/** The partitions and peers of sorted rows, from where the sort found their keys to change. */
export class SortedPartitions {
  private cachedStarts: Int32Array | undefined;
  private cachedEnds: Int32Array | undefined;

  constructor(private readonly differsAt: Int32Array) {}

  get rowCount(): number {
    return this.differsAt.length;
  }

  /** The partition that starts at this position. */
  startingAt(start: number): Peers {
    const next = this.differsAt.indexOf(PARTITION_KEYS, start + 1);
    return {
      size: (next < 0 ? this.rowCount : next) - start,
      peersStart: (row) => (this.cachedStarts ??= this.findStarts())[start + row] - start,
      peersEnd: (row) => (this.cachedEnds ??= this.findEnds())[start + row] - start,
    };
  }

  private findStarts(): Int32Array {
    const { differsAt } = this;
    const starts = new Int32Array(differsAt.length);
    for (let row = 1; row < starts.length; row++) starts[row] = differsAt[row] < 0 ? starts[row - 1] : row;
    return starts;
  }

  private findEnds(): Int32Array {
    const { differsAt } = this;
    const ends = new Int32Array(differsAt.length).fill(differsAt.length);
    for (let row = ends.length - 2; row >= 0; row--)
      ends[row] = differsAt[row + 1] < 0 ? ends[row + 1] : row + 1;
    return ends;
  }
}
