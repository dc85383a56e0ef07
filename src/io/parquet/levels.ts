import type { NumberArray } from "../../../runtime/columns/storage.js";
import { unsupported } from "../../../runtime/errors.js";
import { ascending } from "../vectors/select.js";
import { bitWidthFor, decodeRuns, type PageCursor, startsWithRun } from "./bit-packing.js";
import type { Page } from "./pages.js";
import type { Leaf } from "./schema.js";

/** The repetition and definition levels of a column chunk. A schema is shallow enough for each to fit a byte. */
export class Levels {
  /** Absent when all are 0. */
  readonly repetitions: Uint8Array | null;
  /** Absent when all are the greatest. */
  definitions: Uint8Array | null = null;
  /** How many of the values so far are not NULL. */
  present = 0;
  private done = 0;

  constructor(
    private readonly leaf: Leaf,
    readonly count: number,
  ) {
    this.repetitions = leaf.repetition > 0 ? new Uint8Array(count) : null;
  }

  get hasNulls(): boolean {
    return this.present < this.done;
  }

  /** Reads the levels of the next page, and leaves the cursor at its values. */
  add({ count, levels, levelEncodings }: Page, cursor: PageCursor): void {
    const { repetition, definition } = this.leaf;
    const start = this.done;
    const end = (this.done += count);
    if (this.repetitions !== null) {
      const runs = levels?.repetition ?? inlineRuns(cursor, levelEncodings[0]);
      decodeLevels(runs, repetition, this.repetitions.subarray(start, end));
    }
    const runs = definition === 0 ? null : (levels?.definition ?? inlineRuns(cursor, levelEncodings[1]));
    if (runs === null || startsWithRun(runs, definition, count)) {
      this.present += count;
      return;
    }
    this.definitions ??= new Uint8Array(this.count).fill(definition);
    const definitions = this.definitions.subarray(start, end);
    decodeLevels(runs, definition, definitions);
    this.present += countOf(definitions, definition);
  }

  /** Moves the values at the front of the array out to their own rows, and returns flags for the other rows. */
  spreadOverNulls(values: NumberArray): Uint8Array | null {
    const { definitions } = this;
    if (definitions === null || !this.hasNulls) return null;
    const { definition } = this.leaf;
    const nulls = new Uint8Array(this.count);
    for (let row = this.count - 1, from = this.present; row >= from; row--) {
      if (definitions[row] === definition) {
        values[row] = values[--from];
      } else {
        values[row] = 0;
        nulls[row] = 1;
      }
    }
    return nulls;
  }
}

function inlineRuns(cursor: PageCursor, encoding: string): Uint8Array {
  if (encoding !== "RLE") throw unsupported(`The Parquet encoding ${encoding} for levels`);
  return cursor.takeSized();
}

function decodeLevels(runs: Uint8Array, greatest: number, target: Uint8Array): void {
  decodeRuns(runs, bitWidthFor(greatest), ascending(greatest + 1), target);
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) count += Number(levels[index] === level);
  return count;
}
