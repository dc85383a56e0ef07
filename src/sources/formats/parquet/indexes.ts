/** Skipping by the structures that lie outside the footer: Bloom filters and page indexes. */
import { sbbfContains } from "hyparquet/src/bloom.js";
import { readColumnIndex, readOffsetIndex } from "hyparquet/src/indexes.js";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { xxhash64 } from "hyparquet/src/xxhash.js";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import type { NonNullValue } from "../../../../runtime/values.js";
import type { Comparison } from "../../../plans/bounds.js";
import { blamingFile, check, type InputFile, readRanges } from "../../stores/input-file.js";
import { RAW_STATISTICS, type RowGroupInfo } from "./footer.js";
import type { Leaf } from "./schema.js";
import { comparesAsStored, mayHold } from "./statistics.js";

export interface LeafBound extends Comparison {
  readonly leaf: Leaf;
}

/** From `start` up to `end`. */
interface RowSpan {
  readonly start: number;
  readonly end: number;
}

/** A shorter row group is decoded about as soon as an index is fetched. */
const MIN_INDEXED_ROWS = 1024;
const MAX_PROBED_VALUES = 16;
const MAX_BLOOM_HEADER_BYTES = 64;
const BLOOM_BLOCK_BYTES = 32;
const DAMAGED = "a page index is damaged";

/** The rows that may meet the bounds; null if that is most of them. */
export function candidateRows(
  file: InputFile,
  group: RowGroupInfo,
  bounds: readonly LeafBound[],
  signal: AbortSignal | undefined,
): Promise<Int32Array | null> {
  const find = async (): Promise<Int32Array | null> => {
    let spans = [{ start: 0, end: group.rowCount }];
    for (const bound of group.rowCount < MIN_INDEXED_ROWS ? [] : bounds) {
      if (!(await passesBloomFilter(file, group, bound, signal))) return new Int32Array(0);
      spans = intersection(spans, (await passingPages(file, group, bound, signal)) ?? spans);
    }
    const count = spans.reduce((rows, { start, end }) => rows + end - start, 0);
    if (count > group.rowCount / 2) return null;
    const rows = new Int32Array(count);
    let next = 0;
    for (const { start, end } of spans) {
      for (let row = start; row < end; row++) rows[next++] = row;
    }
    return rows;
  };
  return blamingFile(file, find, signal);
}

async function passingPages(
  file: InputFile,
  { indexes, statistics, rowCount }: RowGroupInfo,
  bound: LeafBound,
  signal: AbortSignal | undefined,
): Promise<RowSpan[] | undefined> {
  const { leaf } = bound;
  const { pageStatistics, pageLocations } = indexes[leaf.ordinal];
  // A writer whose statistics are not trusted gets no more credit for those of its pages.
  if (!pageStatistics || !pageLocations || !statistics[leaf.ordinal]) return undefined;
  const [statisticsBytes, locationBytes] = await readRanges(file, [pageStatistics, pageLocations], signal);
  const index = readColumnIndex(readerOf(statisticsBytes), leaf.element, RAW_STATISTICS);
  const starts = readOffsetIndex(readerOf(locationBytes)).page_locations.map((page) =>
    Number(page.first_row_index),
  );
  check(starts[0] === 0 && starts.length === index.null_pages.length, DAMAGED);
  return starts.flatMap((start, page) => {
    const end = starts[page + 1] ?? rowCount;
    check(start <= end, DAMAGED);
    const ofPage = index.null_pages[page]
      ? { null_count: BigInt(end - start) }
      : {
          min_value: index.min_values[page],
          max_value: index.max_values[page],
          null_count: index.null_counts?.[page] ?? -1n,
        };
    return mayHold(leaf, ofPage, end - start, bound) ? { start, end } : [];
  });
}

function intersection(left: readonly RowSpan[], right: readonly RowSpan[]): RowSpan[] {
  const common: RowSpan[] = [];
  for (let inLeft = 0, inRight = 0; inLeft < left.length && inRight < right.length;) {
    const start = Math.max(left[inLeft].start, right[inRight].start);
    const end = Math.min(left[inLeft].end, right[inRight].end);
    if (start < end) common.push({ start, end });
    if (left[inLeft].end === end) inLeft++;
    else inRight++;
  }
  return common;
}

/** Reads only the filter's header, and the block of each value. */
async function passesBloomFilter(
  file: InputFile,
  { indexes }: RowGroupInfo,
  { leaf, operator, values }: LeafBound,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const start = indexes[leaf.ordinal].bloomFilterStart;
  if (start === undefined || operator !== "=" || values.length > MAX_PROBED_VALUES) return true;
  const stored = values.map((value) => storedBytesOf(leaf, value));
  if (!stored.every((bytes) => bytes !== undefined)) return true;

  const [head] = await readRanges(
    file,
    [{ start, end: Math.min(file.size, start + MAX_BLOOM_HEADER_BYTES) }],
    signal,
  );
  const reader = readerOf(head);
  const {
    field_1: length,
    field_2: algorithm,
    field_3: hashing,
    field_4: compression,
  } = deserializeTCompactProtocol(reader);
  const isKnown = [algorithm, hashing, compression].every((choice) => choice?.field_1 !== undefined);
  if (!isKnown || !(length > 0 && length % BLOOM_BLOCK_BYTES === 0)) return true;

  const hashes = stored.map((bytes) => xxhash64(bytes));
  const ranges = hashes.map((hash) => {
    const block = Number(((hash >> 32n) * BigInt(length / BLOOM_BLOCK_BYTES)) >> 32n);
    const blockStart = start + reader.offset + block * BLOOM_BLOCK_BYTES;
    return { start: blockStart, end: blockStart + BLOOM_BLOCK_BYTES };
  });
  const blocks = await readRanges(file, ranges, signal);
  return blocks.some((block, index) =>
    sbbfContains(new Uint32Array(Uint8Array.from(block).buffer), hashes[index]),
  );
}

/**
 * The bytes of a value that is stored in only one way. That rules out zeros and NaN, decimals of any width, and
 * times in other units. Writers differ on what they hash for the integers that are narrower than their storage.
 */
function storedBytesOf(
  { meaning, physical, type, isUuid }: Leaf,
  value: NonNullValue,
): Uint8Array | undefined {
  if (meaning === "text") {
    return isUuid !== true && comparesAsStored(value as string, true)
      ? encodeUtf8(value as string)
      : undefined;
  }
  if (physical === "DOUBLE" && value !== 0 && !Number.isNaN(value)) {
    return new Uint8Array(Float64Array.of(value as number).buffer);
  }
  if (meaning !== "signed" || type.kind === "byte" || type.kind === "short") return undefined;
  return new Uint8Array(BigInt64Array.of(BigInt(value as bigint)).buffer, 0, physical === "INT32" ? 4 : 8);
}

function readerOf(bytes: Uint8Array): { view: DataView; offset: number } {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}
