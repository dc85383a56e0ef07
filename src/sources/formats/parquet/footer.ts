import type {
  ColumnChunk,
  ColumnMetaData,
  FileMetaData,
  ParquetParsers,
  RowGroup,
  Statistics,
} from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { QueryError, unsupported } from "../../../../runtime/errors.js";
import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { bufferedReader, check, type InputFile, unreadable } from "../../stores/input-file.js";
import type { ByteRange } from "../../stores/object-store.js";
import type { ChunkLocation } from "./row-group.js";
import { type Group, type Leaf, leavesOf, readSchema } from "./schema.js";
import { parseHint, SPARK_SCHEMA_KEY } from "./spark-metadata.js";

export interface Footer {
  readonly root: Group;
  readonly rowCount: number;
  readonly rowGroups: readonly RowGroupInfo[];
}

/** Its arrays are indexed by the ordinals of the leaves. */
export interface RowGroupInfo {
  readonly rowCount: number;
  readonly chunks: readonly ChunkLocation[];
  readonly statistics: readonly (Statistics | undefined)[];
  readonly indexes: readonly ChunkIndexes[];
}

/** Where a chunk's optional structures lie. */
export interface ChunkIndexes {
  readonly pageStatistics: ByteRange | undefined;
  readonly pageLocations: ByteRange | undefined;
  readonly bloomFilterStart: number | undefined;
}

const MAGIC = "PAR1";
const ENCRYPTED_MAGIC = "PARE";
/** The footer's length, and the magic bytes. */
const TAIL_BYTES = 8;
/** A footer of up to this length takes one request. */
const USUAL_FOOTER_BYTES = 16 << 10;
/** A row group is decoded whole, and a few bytes can claim any number of repeats. */
const MAX_CHUNK_VALUES = 2 ** 27;

const asStored = (value: unknown): unknown => value;
/** Statistics stay as they are stored, since a `Date` or a string would lose part of them. */
export const RAW_STATISTICS = {
  dateFromDays: asStored,
  stringFromBytes: asStored,
  timestampFromMilliseconds: asStored,
  timestampFromMicroseconds: asStored,
  timestampFromNanoseconds: asStored,
} as Partial<ParquetParsers>;

export async function readFooter(file: InputFile, binaryAsString: boolean): Promise<Footer> {
  try {
    return interpretFooter(await readMetadata(file), file.size, binaryAsString);
  } catch (error) {
    throw unreadable(file, error, "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER");
  }
}

async function readMetadata(file: InputFile): Promise<FileMetaData> {
  const { name, size } = file;
  check(size >= MAGIC.length + TAIL_BYTES, "it is too short to be a Parquet file");
  const read = await bufferedReader(file, [{ start: Math.max(0, size - USUAL_FOOTER_BYTES), end: size }]);
  const tail = await read(size - TAIL_BYTES, size);
  const magic = decodeUtf8(tail, 4);
  if (magic === ENCRYPTED_MAGIC) throw unsupported(`Reading the encrypted Parquet file ${name}`);
  check(magic === MAGIC, "it is not a Parquet file, or it is cut short");
  const start = size - TAIL_BYTES - new DataView(tail.buffer).getUint32(0, true);
  check(start >= MAGIC.length, "its footer claims to be longer than the file");
  return parquetMetadata(await read(start, size), { parsers: RAW_STATISTICS, geoparquet: false });
}

function interpretFooter(metadata: FileMetaData, fileSize: number, binaryAsString: boolean): Footer {
  const properties = new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value]));
  const sparkVersion = properties.get("org.apache.spark.version") ?? "unknown";
  const root = readSchema(metadata.schema, {
    hint: parseHint(properties.get(SPARK_SCHEMA_KEY)),
    binaryAsString,
    hybridCalendar: {
      int96: /^(2|3\.0)\./.test(sparkVersion) || properties.has("org.apache.spark.legacyINT96"),
      others: /^2\./.test(sparkVersion) || properties.has("org.apache.spark.legacyDateTime"),
    },
  });
  const leaves = leavesOf(root);
  const rowGroups = metadata.row_groups
    .filter((group) => group.num_rows !== 0n)
    .map((group) => interpretRowGroup(group, leaves, fileSize, metadata.created_by ?? ""));
  const rowCount = rowGroups.reduce((sum, group) => sum + group.rowCount, 0);
  check(rowCount === Number(metadata.num_rows), "its row groups do not add up to its number of rows");
  return { root, rowCount, rowGroups };
}

function interpretRowGroup(
  group: RowGroup,
  leaves: readonly Leaf[],
  fileSize: number,
  writer: string,
): RowGroupInfo {
  const rowCount = Number(group.num_rows);
  check(rowCount > 0 && Number.isSafeInteger(rowCount), "a row group has an impossible number of rows");
  check(group.columns.length === leaves.length, "a row group does not match the schema");
  const chunks = group.columns.map(({ meta_data: chunk, file_path: otherFile }, ordinal) => {
    if (otherFile) throw unsupported("A Parquet column that lies in another file");
    check(chunk?.type === leaves[ordinal].physical, "a row group does not match the schema");
    const location = locate(chunk);
    const { start, end, valueCount } = location;
    check(start >= MAGIC.length && start < end && end <= fileSize, "a column lies outside the file");
    const isCountPossible = leaves[ordinal].repetition > 0 ? valueCount >= rowCount : valueCount === rowCount;
    check(isCountPossible && Number.isInteger(valueCount), "a column does not match its row group's length");
    if (valueCount > MAX_CHUNK_VALUES) {
      const reason = `A Parquet row group claims ${valueCount} values in a column; the limit is ${MAX_CHUNK_VALUES}.`;
      throw new QueryError("LIMIT_EXCEEDED.ROW_GROUP", reason);
    }
    return location;
  });
  // Before it was renamed in Arrow 4, this library put some negative decimals in the wrong order.
  const isTrusted = (ordinal: number): boolean =>
    leaves[ordinal].meaning !== "bigEndian" || !writer.startsWith("parquet-cpp version");
  const statistics = group.columns.map((column, ordinal) =>
    isTrusted(ordinal) ? column.meta_data?.statistics : undefined,
  );
  return { rowCount, chunks, statistics, indexes: group.columns.map(indexesOf) };
}

function indexesOf(column: ColumnChunk): ChunkIndexes {
  const rangeOf = (start: bigint | undefined, length: number | undefined): ByteRange | undefined =>
    start && length ? { start: Number(start), end: Number(start) + length } : undefined;
  return {
    pageStatistics: rangeOf(column.column_index_offset, column.column_index_length),
    pageLocations: rangeOf(column.offset_index_offset, column.offset_index_length),
    bloomFilterStart: Number(column.meta_data?.bloom_filter_offset) || undefined,
  };
}

function locate(chunk: ColumnMetaData): ChunkLocation {
  // Some writers give 0 for a dictionary that is absent.
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset]
    .map(Number)
    .filter((offset) => offset > 0);
  const start = Math.min(...offsets);
  check(chunk.codec !== undefined, "a column has an unknown compression codec");
  return {
    start,
    end: start + Number(chunk.total_compressed_size),
    codec: chunk.codec,
    valueCount: Number(chunk.num_values),
  };
}
