import { encodeUtf8 } from "../../../../../runtime/utf8.js";
import { ByteSink } from "../../codecs/byte-sink.js";
import type { ChunkDescription } from "./column-chunk.js";
import { type CodecName, CODECS, DATA_PAGE, DICTIONARY_PAGE, ENCODINGS } from "./pages.js";
import { type FileSchema, type LeafColumn, PHYSICAL_TYPES } from "./schema.js";
import { binary, type Fields, i32, i64, list, serialized, struct, type Thrift } from "./thrift.js";

export const MAGIC = encodeUtf8("PAR1");
const FORMAT_VERSION = 1;
/** The number is that of this writer, by which a reader could tell files that have a known fault. */
const CREATED_BY = "tungstite version 1.0.0";

/** What all the files of one write have in common. */
export interface FilePlan {
  readonly schema: FileSchema;
  readonly codec: CodecName;
  readonly properties: Readonly<Record<string, string>>;
}

interface PlacedChunk extends ChunkDescription {
  readonly start: number;
  readonly length: number;
}

/** Notes where the chunks of a file lie, and ends it with the page indexes and the metadata. */
export class Footer {
  private readonly rowCounts: number[] = [];
  private readonly chunks: PlacedChunk[] = [];
  private dataEnd = MAGIC.length;

  constructor(private readonly plan: FilePlan) {}

  addRowGroup(rowCount: number): void {
    this.rowCounts.push(rowCount);
  }

  /** In the order of the file. */
  addChunk(description: ChunkDescription, length: number): void {
    this.chunks.push({ ...description, start: this.dataEnd, length });
    this.dataEnd += length;
  }

  encode(): Uint8Array {
    const { chunks, plan } = this;
    const { leaves } = plan.schema;
    const sink = new ByteSink();
    /** Writes an index, and gives the two fields that say where it is. */
    const place = (index: Thrift | undefined, id: number): Fields => {
      if (index === undefined) return {};
      const start = sink.length;
      index.write(sink);
      return { [id]: i64(this.dataEnd + start), [id + 1]: i32(sink.length - start) };
    };
    const columnIndexes = chunks.map(({ columnIndex }) => place(columnIndex && serialized(columnIndex), 6));
    const offsetIndexes = chunks.map((chunk) => place(offsetIndexOf(chunk), 4));
    const columns = chunks.map((chunk, index) => {
      const metadata = columnMetadata(chunk, leaves[index % leaves.length], plan.codec);
      return struct({ 2: i64(chunk.start), 3: metadata, ...offsetIndexes[index], ...columnIndexes[index] });
    });

    const start = sink.length;
    this.fileMetadata(columns).write(sink);
    sink.int32(sink.length - start);
    sink.append(MAGIC);
    return sink.written;
  }

  private fileMetadata(columns: readonly Thrift[]): Thrift {
    const { schema, properties } = this.plan;
    const width = schema.leaves.length;
    const rowGroups = this.rowCounts.map((rowCount, group) => {
      const chunks = this.chunks.slice(group * width, (group + 1) * width);
      return struct({
        1: list(columns.slice(group * width, (group + 1) * width)),
        2: i64(sumOf(chunks.map(({ uncompressedBytes }) => uncompressedBytes))),
        3: i64(rowCount),
        5: i64(chunks[0].start),
        6: i64(sumOf(chunks.map(({ length }) => length))),
      });
    });
    const orderOfType = struct({ 1: struct() });
    return struct({
      1: i32(FORMAT_VERSION),
      2: list(schema.elements),
      3: i64(sumOf(this.rowCounts)),
      4: list(rowGroups),
      5: list(Object.entries(properties).map(([key, value]) => struct({ 1: binary(key), 2: binary(value) }))),
      6: binary(CREATED_BY),
      7: list(schema.leaves.map(() => orderOfType)),
    });
  }
}

function columnMetadata(chunk: PlacedChunk, leaf: LeafColumn, codec: CodecName): Thrift {
  const dictionaryBytes = chunk.pages[0].start;
  // A reader that skips by a dictionary may not find 0 in one that has -0.
  const isFloating = leaf.physical === "FLOAT" || leaf.physical === "DOUBLE";
  const encodings = [
    ENCODINGS.PLAIN,
    ENCODINGS.RLE,
    ...(dictionaryBytes > 0 ? [ENCODINGS.RLE_DICTIONARY] : []),
  ];
  return struct({
    1: i32(PHYSICAL_TYPES[leaf.physical]),
    2: list(encodings.map(i32)),
    3: list(leaf.path.map(binary)),
    4: i32(CODECS[codec]),
    5: i64(chunk.slotCount),
    6: i64(chunk.uncompressedBytes),
    7: i64(chunk.length),
    9: i64(chunk.start + dictionaryBytes),
    11: dictionaryBytes > 0 ? i64(chunk.start) : undefined,
    12: serialized(chunk.statistics),
    13: dictionaryBytes > 0 && !isFloating ? dictionaryPageCounts(chunk) : undefined,
  });
}

/** Tells readers that the dictionary has every value, so that they may skip the chunk by it. */
function dictionaryPageCounts({ pages }: PlacedChunk): Thrift {
  return list([
    struct({ 1: i32(DICTIONARY_PAGE), 2: i32(ENCODINGS.PLAIN), 3: i32(1) }),
    struct({ 1: i32(DATA_PAGE), 2: i32(ENCODINGS.RLE_DICTIONARY), 3: i32(pages.length) }),
  ]);
}

function offsetIndexOf(chunk: PlacedChunk): Thrift {
  const locations = chunk.pages.map(({ start, end, firstRow }) =>
    struct({ 1: i64(chunk.start + start), 2: i32(end - start), 3: i64(firstRow) }),
  );
  return struct({ 1: list(locations) });
}

function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}
