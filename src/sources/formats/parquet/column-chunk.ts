import {
  isNumberStorage,
  type NumberArray,
  storageForRange,
  storageOf,
} from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { check } from "../../stores/input-file.js";
import { Scratch } from "../../stores/scratch.js";
import type { Codec } from "../codecs/index.js";
import { arrayIn, type OutputBuffer } from "../vectors/output-buffer.js";
import { ascending, fillAscending, gather, gatheredStorage } from "../vectors/select.js";
import { inSlices } from "../vectors/slices.js";
import { decodeRuns, PageCursor } from "./bit-packing.js";
import { Entries } from "./entries.js";
import { Levels } from "./levels.js";
import { vectorOfEntries } from "./logical-values.js";
import type { Page } from "./pages.js";
import type { Leaf } from "./schema.js";

/** One leaf of one row group. */
export interface DecodedChunk {
  /** A value for each pair of levels; NULL where the definition level is not the leaf's own. */
  readonly vector: Vector;
  readonly levels: Levels;
}

/** Where a chunk's arrays should go. */
export interface ChunkBuffers {
  readonly values: OutputBuffer;
  /** It holds zeros. */
  readonly nulls: OutputBuffer;
}

const SMALL_DICTIONARY = 1024;

const indexMemory = new Scratch();
const entryMemory = new Scratch();

/** A column chunk that is ready to be decoded, and where its values should go. */
interface Chunk {
  readonly leaf: Leaf;
  readonly pages: readonly Page[];
  readonly codec: Codec | null;
  readonly levels: Levels;
  readonly output: OutputBuffer;
}

export function* decodeChunk(
  pages: readonly Page[],
  leaf: Leaf,
  codec: Codec | null,
  { values: output, nulls: nullsBuffer }: ChunkBuffers,
): Steps<DecodedChunk> {
  const count = pages.reduce((sum, page) => sum + (page.isDictionary ? 0 : page.count), 0);
  for (const { body, uncompressedLength } of pages) {
    check(uncompressedLength <= body.length * (codec?.maxRatio ?? 1), "a page claims an impossible size");
  }
  const levels = new Levels(leaf, count, nullsBuffer);
  const chunk = { leaf, pages, codec, levels, output };
  const spelledOut = pages.filter((page) => !usesDictionary(page));
  const entries = new Entries(
    leaf,
    spelledOut.reduce((sum, page) => sum + page.uncompressedLength, 0),
    spelledOut.reduce((sum, page) => sum + page.count, 0),
  );
  const [first] = pages;
  if (first?.isDictionary) entries.add(first.encoding, contentOf(first, codec), first.count);

  const decode = spelledOut.length === 1 && first.isDictionary ? decodeReferences : decodeAnyPages;
  const vector = yield* decode(chunk, entries);
  return { vector, levels };
}

/** The usual chunk, in which every value is in the dictionary: one pass takes it from its page to its place. */
function* decodeReferences(chunk: Chunk, entries: Entries): Steps<Vector> {
  const { leaf, levels, output } = chunk;
  // Strings that hardly repeat gain less from being known as distinct than it costs to check.
  const repeats = entries.count <= Math.max(SMALL_DICTIONARY, levels.count / 2);
  const dictionary = yield* vectorOfEntries(entries, leaf, repeats, bufferForEntries(entries));
  const isText = dictionary.pool !== null;
  const storage = isText ? storageForRange(0, entries.count) : gatheredStorage(dictionary);
  if (storage === undefined || dictionary.nulls !== null) {
    const indices = indexMemory.takeInts(levels.count);
    const nulls = yield* readReferences(chunk, ascending(entries.count), indices);
    return yield* gatherInSlices(dictionary, indices, nulls, output);
  }
  const values = arrayIn(output, storage, levels.count);
  const lookup = isText ? ascending(entries.count) : (dictionary.values as NumberArray);
  return { ...dictionary, values, nulls: yield* readReferences(chunk, lookup, values) };
}

/** Fills `target`, and returns the flags of its NULLs. */
function* readReferences(
  chunk: Chunk,
  dictionary: NumberArray,
  target: NumberArray,
): Steps<Uint8Array | null> {
  yield* forEachPage(chunk, (_, cursor, start, end) =>
    decodePage(cursor, dictionary, target.subarray(start, end)),
  );
  return chunk.levels.spreadOverNulls(target);
}

/** A chunk that spells out some or all of its values. They join the entries of its dictionary, if it has one. */
function* decodeAnyPages(chunk: Chunk, entries: Entries): Steps<Vector> {
  const { leaf, pages, levels, output } = chunk;
  const dictionarySize = entries.count;
  const isText = leaf.meaning === "text";
  const indices = isText ? arrayIn(output, "int32", levels.count) : indexMemory.takeInts(levels.count);
  const isIndexed = isText || pages[0]?.isDictionary === true;
  yield* forEachPage(chunk, (page, cursor, start, end) => {
    if (usesDictionary(page)) {
      return decodePage(cursor, ascending(dictionarySize), indices.subarray(start, end));
    }
    if (isIndexed) fillAscending(indices.subarray(start, end), entries.count);
    entries.add(page.encoding, cursor.rest(), end - start);
  });
  if (!isIndexed && !levels.hasNulls) return yield* vectorOfEntries(entries, leaf, false, output);

  const values = yield* vectorOfEntries(entries, leaf, false, bufferForEntries(entries));
  yield;
  const storage = storageOf(values.values);
  if (!isIndexed && isNumberStorage(storage) && values.nulls === null) {
    const numbers = arrayIn(output, storage, levels.count);
    numbers.set(values.values as NumberArray);
    return { ...values, values: numbers, nulls: levels.spreadOverNulls(numbers) };
  }
  if (!isIndexed) fillAscending(indices);
  const nulls = levels.spreadOverNulls(indices);
  yield;
  return isText
    ? { ...values, values: indices, nulls }
    : yield* gatherInSlices(values, indices, nulls, output);
}

function gatherInSlices(
  values: Vector,
  indices: Int32Array,
  nulls: Uint8Array | null,
  output: OutputBuffer,
): Steps<Vector> {
  return inSlices(values.kind, indices.length, output, (start, end, place) =>
    gather(values, indices.subarray(start, end), nulls && nulls.subarray(start, end), place),
  );
}

/** Visits the values of each data page that has any. `start` and `end` count the values that are not NULL. */
function* forEachPage(
  { pages, codec, levels }: Chunk,
  visit: (page: Page, cursor: PageCursor, start: number, end: number) => void,
): Steps<void> {
  for (const page of pages.filter(({ isDictionary }) => !isDictionary)) {
    const cursor = new PageCursor(contentOf(page, codec));
    const start = levels.present;
    levels.add(page, cursor);
    if (levels.present > start) visit(page, cursor, start, levels.present);
    yield;
  }
}

function decodePage(cursor: PageCursor, dictionary: NumberArray, target: NumberArray): void {
  const [width] = cursor.take(1);
  decodeRuns(cursor.rest(), width, dictionary, target);
}

function bufferForEntries({ count }: Entries): OutputBuffer {
  return entryMemory.takeDoubles(count).buffer;
}

function contentOf(page: Page, codec: Codec | null): Uint8Array {
  if (codec === null || !page.isCompressed || page.uncompressedLength === 0) return page.body;
  return codec.decompress(page.body, page.uncompressedLength);
}

function usesDictionary({ encoding }: Page): boolean {
  return encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY";
}
