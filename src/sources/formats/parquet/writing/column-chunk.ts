import { JobQueue } from "../../../../../runtime/scheduling/job-queue.js";
import type { Steps } from "../../../../../runtime/scheduling/steps.js";
import { paced } from "../../../../../runtime/scheduling/task.js";
import { Scratch } from "../../../stores/scratch.js";
import type { ByteSink } from "../../codecs/byte-sink.js";
import { ascending } from "../../vectors/select.js";
import { ByteValues } from "./byte-values.js";
import { Dictionary } from "./dictionary.js";
import { FixedValues } from "./fixed-values.js";
import { bitWidthOf, writeHybrid } from "./hybrid.js";
import { type CodecName, type Compress, ENCODINGS, loadCompressor, PageWriter } from "./pages.js";
import type { LeafColumn } from "./schema.js";
import type { LeafPart } from "./shred.js";
import { ChunkStatistics } from "./statistics.js";

/** The rows that one leaf has in a row group. */
export interface ChunkInput {
  readonly leaf: LeafColumn;
  readonly parts: readonly LeafPart[];
}

export interface ChunksInput {
  readonly codec: CodecName;
  readonly chunks: readonly ChunkInput[];
}

export interface EncodedChunk {
  readonly bytes: Uint8Array;
  readonly description: ChunkDescription;
}

/** What the footer says of a chunk. */
export interface ChunkDescription {
  readonly slotCount: number;
  readonly uncompressedBytes: number;
  /** Of the data pages. Whatever lies before the first is the dictionary. */
  readonly pages: readonly PageLocation[];
  readonly statistics: Uint8Array;
  readonly columnIndex: Uint8Array | undefined;
}

/** Within its chunk. */
export interface PageLocation {
  readonly start: number;
  readonly end: number;
  readonly firstRow: number;
}

const PAGE_SLOTS = 2 ** 14;
const PAGE_BYTES = 2 ** 20;

const levelMemory = new Scratch();
/** Chunks share their scratch memory, so one must not start while another has paused. */
const encodings = new JobQueue();

export async function encodeChunks({ codec, chunks }: ChunksInput): Promise<EncodedChunk[]> {
  const compress = await loadCompressor(codec);
  function* encodeAll(): Steps<EncodedChunk[]> {
    const encoded: EncodedChunk[] = [];
    for (const chunk of chunks) encoded.push(yield* encodeChunk(chunk, compress));
    return encoded;
  }
  return encodings.run(() => paced(encodeAll(), undefined));
}

function* encodeChunk({ leaf, parts }: ChunkInput, compress: Compress): Steps<EncodedChunk> {
  const { definitions, repetitions } = joinLevels(parts);
  const slotCount = definitions.length;
  const vectors = parts.map(({ vector }) => vector);
  const values =
    leaf.physical === "BYTE_ARRAY"
      ? new ByteValues(leaf.isText === true, vectors, slotCount)
      : new FixedValues(leaf, vectors, slotCount);
  const positions = ascending(values.count);
  const plainBytes = values.plainBytes(positions);
  const dictionary = leaf.physical === "BOOLEAN" ? undefined : yield* Dictionary.of(values, plainBytes);

  const writer = new PageWriter(compress);
  const { content, chunk } = writer;
  if (dictionary !== undefined) {
    values.writePlain(dictionary.entries, content);
    writer.endDictionaryPage(dictionary.entries.length);
  }

  const statistics = new ChunkStatistics(values);
  const pages: PageLocation[] = [];
  const fittingSlots = dictionary === undefined ? Math.ceil((slotCount * PAGE_BYTES) / plainBytes) : Infinity;
  for (let slot = 0, first = 0, firstRow = 0; slot < slotCount;) {
    yield;
    let endSlot = Math.min(slotCount, slot + Math.min(PAGE_SLOTS, fittingSlots));
    // An index may only point at pages that start with a row.
    while (endSlot < slotCount && repetitions[endSlot] !== 0) endSlot++;
    const pageSlots = endSlot - slot;
    const pageRepetitions = repetitions.subarray(slot, endSlot);
    const pageDefinitions = definitions.subarray(slot, endSlot);
    const end =
      first + (values.count === slotCount ? pageSlots : countOf(leaf.maxDefinition, pageDefinitions));

    writeLevels(pageRepetitions, leaf.maxRepetition, content);
    writeLevels(pageDefinitions, leaf.maxDefinition, content);
    if (dictionary === undefined) {
      values.writePlain(positions.subarray(first, end), content);
    } else {
      content.byte(dictionary.bitWidth);
      writeHybrid(dictionary.indices.subarray(first, end), dictionary.bitWidth, content);
    }
    const start = chunk.length;
    writer.endDataPage(pageSlots, dictionary === undefined ? ENCODINGS.PLAIN : ENCODINGS.RLE_DICTIONARY);
    pages.push({ start, end: chunk.length, firstRow });
    const distinct = dictionary?.distinctAmong(first, end) ?? positions.subarray(first, end);
    statistics.addPage(distinct, pageSlots - (end - first));

    firstRow += leaf.maxRepetition === 0 ? pageSlots : countOf(0, pageRepetitions);
    slot = endSlot;
    first = end;
  }

  const description = {
    slotCount,
    uncompressedBytes: writer.uncompressedBytes,
    pages,
    statistics: statistics.summary(),
    columnIndex: statistics.columnIndex(),
  };
  return { bytes: chunk.written.slice(), description };
}

function joinLevels(parts: readonly LeafPart[]): { definitions: Int32Array; repetitions: Int32Array } {
  const slotCount = parts.reduce((sum, { vector }) => sum + vector.values.length, 0);
  const memory = levelMemory.takeInts(2 * slotCount);
  const definitions = memory.subarray(0, slotCount).fill(1);
  const repetitions = memory.subarray(slotCount).fill(0);
  let first = 0;
  for (const { vector, levels } of parts) {
    if (levels !== null) {
      definitions.set(levels.definitions, first);
      repetitions.set(levels.repetitions, first);
    } else if (vector.nulls !== null) {
      markNulls(vector.nulls, definitions.subarray(first));
    }
    first += vector.values.length;
  }
  return { definitions, repetitions };
}

function markNulls(nulls: Uint8Array, definitions: Int32Array): void {
  for (let row = 0; row < nulls.length; row++) definitions[row] = 1 - nulls[row];
}

function countOf(level: number, levels: Int32Array): number {
  let count = 0;
  for (let slot = 0; slot < levels.length; slot++) count += Number(levels[slot] === level);
  return count;
}

/** After their length in bytes. */
function writeLevels(levels: Int32Array, maxLevel: number, sink: ByteSink): void {
  if (maxLevel === 0) return;
  sink.int32(0);
  const start = sink.length;
  writeHybrid(levels, bitWidthOf(maxLevel), sink);
  sink.view.setInt32(start - 4, sink.length - start, true);
}
