import { allocate, type NumberArray, storageForRange } from "../../../runtime/columns/storage.js";
import type { Vector } from "../../../runtime/columns/vector.js";
import { unsupported } from "../../../runtime/errors.js";
import type { Codec } from "../codecs/index.js";
import { check } from "../files/input-file.js";
import { Scratch } from "../files/scratch.js";
import { fillAscending, gather } from "../vectors/select.js";
import { bitWidthFor, decodeRuns, PageCursor, startsWithRun } from "./bit-packing.js";
import { Entries } from "./entries.js";
import { vectorOfEntries } from "./logical-values.js";
import { type Page, splitPages } from "./pages.js";
import type { Leaf } from "./schema.js";

/** One leaf of one row group. */
export interface DecodedChunk {
  /** A value for each pair of levels; NULL where the definition level is not the leaf's own. */
  readonly vector: Vector;
  /** Absent when all are the greatest. */
  readonly definitions: Int32Array | null;
  /** Absent when all are 0. */
  readonly repetitions: Int32Array | null;
}

const pageMemory = new Scratch();
const indexMemory = new Scratch();

export function decodeChunk(bytes: Uint8Array, leaf: Leaf, count: number, codec: Codec | null): DecodedChunk {
  const pages = splitPages(bytes, count);
  for (const { body, uncompressedLength } of pages) {
    check(uncompressedLength <= body.length * (codec?.maxRatio ?? 1), "a page claims an impossible size");
  }
  const decoder = new ChunkDecoder(leaf, count, pages);
  for (const page of pages) decoder.add(page, contentOf(page, codec));
  return decoder.finish();
}

function contentOf(page: Page, codec: Codec | null): Uint8Array {
  if (codec === null || !page.isCompressed || page.uncompressedLength === 0) return page.body;
  const content = pageMemory.take(page.uncompressedLength);
  codec.decompress(page.body, content);
  return content;
}

function usesDictionary({ encoding }: Page): boolean {
  return encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY";
}

class ChunkDecoder {
  private readonly entries: Entries;
  /** For each value that is not NULL, its position in `entries`. */
  private readonly indices: Int32Array;
  private readonly isIndexed: boolean;
  private readonly repetitions: Int32Array | null;
  private definitions: Int32Array | null = null;
  private dictionarySize = 0;
  private levelsDone = 0;
  private valuesDone = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly count: number,
    pages: readonly Page[],
  ) {
    const spelledOut = pages.filter((page) => !usesDictionary(page));
    this.entries = new Entries(
      leaf,
      spelledOut.reduce((sum, page) => sum + page.uncompressedLength, 0),
    );
    this.indices = indexMemory.takeInts(count);
    this.isIndexed = pages[0]?.isDictionary === true || leaf.meaning === "text";
    this.repetitions = leaf.repetition > 0 ? new Int32Array(count) : null;
  }

  add(page: Page, content: Uint8Array): void {
    if (page.isDictionary) {
      this.entries.add(page.encoding, content, page.count);
      this.dictionarySize = page.count;
      return;
    }
    const cursor = new PageCursor(content);
    const present = this.addLevels(page, cursor);
    if (present === 0) return;
    const indices = this.indices.subarray(this.valuesDone, this.valuesDone + present);
    this.valuesDone += present;
    if (usesDictionary(page)) {
      const [width] = cursor.take(1);
      decodeRuns(cursor.rest(), width, indices, this.dictionarySize);
    } else {
      if (this.isIndexed) fillAscending(indices, this.entries.count);
      this.entries.add(page.encoding, cursor.rest(), present);
    }
  }

  /** Returns how many of the page's values are not NULL. */
  private addLevels({ count, levels, levelEncodings }: Page, cursor: PageCursor): number {
    const { repetition, definition } = this.leaf;
    const start = this.levelsDone;
    const end = (this.levelsDone += count);
    const inlineLevels = (encoding: string): Uint8Array => {
      if (encoding !== "RLE") throw unsupported(`The Parquet encoding ${encoding} for levels`);
      return cursor.takeSized();
    };
    if (this.repetitions !== null) {
      const runs = levels?.repetition ?? inlineLevels(levelEncodings[0]);
      decodeRuns(runs, bitWidthFor(repetition), this.repetitions.subarray(start, end), repetition + 1);
    }
    if (definition === 0) return count;
    const runs = levels?.definition ?? inlineLevels(levelEncodings[1]);
    if (startsWithRun(runs, definition, count)) return count;

    this.definitions ??= new Int32Array(this.count).fill(definition);
    const definitions = this.definitions.subarray(start, end);
    decodeRuns(runs, bitWidthFor(definition), definitions, definition + 1);
    let present = 0;
    for (let index = 0; index < count; index++) present += definitions[index] === definition ? 1 : 0;
    return present;
  }

  finish(): DecodedChunk {
    const { leaf, entries, indices, definitions, repetitions } = this;
    const values = vectorOfEntries(entries, leaf, entries.count === this.dictionarySize);
    const hasNulls = definitions !== null && this.valuesDone < this.count;
    if (!this.isIndexed && !hasNulls) return { vector: values, definitions, repetitions };

    if (!this.isIndexed) fillAscending(indices);
    const nulls = hasNulls ? spreadOverNulls(indices, this.valuesDone, definitions, leaf.definition) : null;
    const vector =
      leaf.meaning === "text"
        ? { ...values, values: codesOf(indices, entries.count), nulls }
        : gather(values, indices, nulls);
    return { vector, definitions, repetitions };
  }
}

/** Moves the first `present` indices out to the rows that they belong to, and marks the other rows. */
function spreadOverNulls(
  indices: Int32Array,
  present: number,
  levels: Int32Array,
  defined: number,
): Uint8Array {
  const nulls = new Uint8Array(indices.length);
  for (let row = indices.length - 1, from = present; row >= from; row--) {
    if (levels[row] === defined) {
      indices[row] = indices[--from];
    } else {
      indices[row] = 0;
      nulls[row] = 1;
    }
  }
  return nulls;
}

function codesOf(indices: Int32Array, poolSize: number): NumberArray {
  const codes = allocate(storageForRange(0, poolSize), indices.length);
  codes.set(indices);
  return codes;
}
