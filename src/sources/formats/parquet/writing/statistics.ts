import { binary, bool, i32, i64, list, serialize, struct } from "./thrift.js";
import type { Bound, ChunkValues, Extremes } from "./values.js";

interface Range {
  readonly lower: Bound;
  readonly upper: Bound;
}

const UNORDERED = 0;

/** The statistics of a column chunk and of its pages. Where a range could mislead a reader, there is none. */
export class ChunkStatistics {
  /** A page of NULLs has no range. */
  private readonly pages: { readonly nullCount: number; readonly range: Range | undefined }[] = [];
  private readonly extremes: number[] = [];
  private isBounded = true;

  constructor(private readonly values: ChunkValues) {}

  /** The positions must cover every value of the page. */
  addPage(positions: Int32Array, nullCount: number): void {
    const extremes = positions.length === 0 ? undefined : this.values.extremes(positions);
    const range = extremes && this.rangeOf(extremes);
    if (extremes !== undefined) this.extremes.push(extremes.least, extremes.greatest);
    if (positions.length > 0 && range === undefined) this.isBounded = false;
    this.pages.push({ nullCount, range });
  }

  /** Parquet's `Statistics`. */
  summary(): Uint8Array {
    const hasRange = this.isBounded && this.extremes.length > 0;
    const extremes = hasRange ? this.values.extremes(Int32Array.from(this.extremes)) : undefined;
    const range = extremes && this.rangeOf(extremes);
    return serialize(
      struct({
        3: i64(this.pages.reduce((sum, { nullCount }) => sum + nullCount, 0)),
        5: range && binary(range.upper.bytes),
        6: range && binary(range.lower.bytes),
        7: range && bool(range.upper.isExact),
        8: range && bool(range.lower.isExact),
      }),
    );
  }

  /** Parquet's `ColumnIndex`. */
  columnIndex(): Uint8Array | undefined {
    const { pages } = this;
    if (!this.isBounded) return undefined;
    return serialize(
      struct({
        1: list(pages.map(({ range }) => bool(range === undefined))),
        2: list(pages.map(({ range }) => binary(range?.lower.bytes ?? ""))),
        3: list(pages.map(({ range }) => binary(range?.upper.bytes ?? ""))),
        4: i32(UNORDERED),
        5: list(pages.map(({ nullCount }) => i64(nullCount))),
      }),
    );
  }

  private rangeOf({ least, greatest }: Extremes): Range | undefined {
    const lower = this.values.bound(least, "lower");
    const upper = this.values.bound(greatest, "upper");
    return lower && upper && { lower, upper };
  }
}
