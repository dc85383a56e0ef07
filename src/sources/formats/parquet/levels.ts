import type { NumberArray } from "../../../../runtime/columns/storage.js";
import { unsupported } from "../../../../runtime/errors.js";
import { arrayIn, type OutputBuffer } from "../vectors/output-buffer.js";
import { ascending } from "../vectors/select.js";
import { bitWidthFor, decodeRuns, flagZeros, type PageCursor, startsWithRun } from "./bit-packing.js";
import type { Page } from "./pages.js";
import type { Leaf } from "./schema.js";
import { spread } from "./spread.js";

/** The repetition and definition levels of a column chunk. A schema is shallow enough for each to fit a byte. */
export class Levels {
  /** Absent when all are 0. */
  readonly repetitions: Uint8Array | null;
  /** Both are absent while every value is present. Where the only levels are 0 and 1, the flags say it all. */
  private nulls: Uint8Array | null = null;
  private deepDefinitions: Uint8Array | null = null;
  /** How many of the values so far are not NULL. */
  present = 0;
  private done = 0;

  constructor(
    private readonly leaf: Leaf,
    readonly count: number,
    private readonly nullsBuffer: OutputBuffer,
  ) {
    this.repetitions = leaf.repetition > 0 ? new Uint8Array(count) : null;
  }

  /** For when every page has been read. */
  definitions(): Uint8Array {
    this.deepDefinitions ??=
      this.nulls === null ? new Uint8Array(this.count).fill(this.leaf.definition) : inverted(this.nulls);
    return this.deepDefinitions;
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
    const nulls = (this.nulls ??= arrayIn(this.nullsBuffer, "uint8", this.count)).subarray(start, end);
    if (definition === 1) {
      this.present += count - flagZeros(runs, nulls);
      return;
    }
    const definitions = (this.deepDefinitions ??= new Uint8Array(this.count).fill(definition)).subarray(
      start,
      end,
    );
    decodeLevels(runs, definition, definitions);
    this.present += count - flagBelow(definitions, definition, nulls);
  }

  /** Moves the values at the front of the array out to their own rows, and returns flags for the other rows. */
  spreadOverNulls(values: NumberArray): Uint8Array | null {
    if (this.nulls === null || !this.hasNulls) return null;
    spread(values, this.nulls, this.present);
    return this.nulls;
  }
}

function inlineRuns(cursor: PageCursor, encoding: string): Uint8Array {
  if (encoding !== "RLE") throw unsupported(`The Parquet encoding ${encoding} for levels`);
  return cursor.takeSized();
}

function decodeLevels(runs: Uint8Array, greatest: number, target: Uint8Array): void {
  decodeRuns(runs, bitWidthFor(greatest), ascending(greatest + 1), target);
}

/** Returns how many it has flagged. */
function flagBelow(levels: Uint8Array, level: number, flags: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) count += flags[index] = (levels[index] - level) >>> 31;
  return count;
}

function inverted(flags: Uint8Array): Uint8Array {
  const inverse = new Uint8Array(flags.length);
  for (let index = 0; index < flags.length; index++) inverse[index] = flags[index] ^ 1;
  return inverse;
}
