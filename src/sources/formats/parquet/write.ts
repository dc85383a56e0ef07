import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { repool } from "../../../../runtime/columns/repool.js";
import type { StringPool } from "../../../../runtime/columns/string-pool.js";
import { sliceVector, valueReader, type Vector } from "../../../../runtime/columns/vector.js";
import type { DataType, StructType } from "../../../types/data-type.js";
import { containsType, isFloating } from "../../../types/type-traits.js";
import { type Encoder, NO_BYTES, refuseColumns, type WriteFormat } from "../../files/writer.js";
import { SPARK_SCHEMA_KEY, sparkJsonOf } from "./spark-metadata.js";
import { libraryValue, schemaElements } from "./write-schema.js";

/** The library writes a column of a row group without a pause, at up to a microsecond a value. */
const ROW_GROUP_ROWS = 65_536;

const CODECS = {
  snappy: "SNAPPY",
  gzip: "GZIP",
  none: "UNCOMPRESSED",
  uncompressed: "UNCOMPRESSED",
} as const;

export const PARQUET_WRITER: WriteFormat = {
  optionNames: ["compression"],
  async prepare({ schema, options }) {
    refuseColumns(schema, "Parquet", (type) =>
      containsType(
        type,
        (part) => part.kind === "calendar_interval" || (part.kind === "struct" && part.fields.length === 0),
      ),
    );
    const codec =
      CODECS[options.choice("compression", ["snappy", "gzip", "none", "uncompressed"]) ?? "snappy"];
    const compressors = codec === "GZIP" ? { GZIP: (await import("../../stores/node/zlib.js")).gzip } : {};
    return { extension: ".parquet", createEncoder: () => createEncoder(schema, { codec, compressors }) };
  },
};

type RowGroup = ParquetWriter["row_groups"][number];
type Compression = Pick<ConstructorParameters<typeof ParquetWriter>[0], "codec" | "compressors">;

function createEncoder(schema: StructType, compression: Compression): Encoder {
  const output = new ByteWriter();
  const writer = new ParquetWriter({
    ...compression,
    writer: output,
    schema: schemaElements(schema),
    // Spark reads early dates only from a file that tells it which calendar they are in.
    kvMetadata: [
      { key: "org.apache.spark.version", value: "4.1.0" },
      { key: SPARK_SCHEMA_KEY, value: JSON.stringify(sparkJsonOf(schema)) },
    ],
  });
  const columnData = schema.fields.map(({ name, dataType }) => ({
    name,
    data: [] as unknown[],
    // The library's dictionaries do not tell 0 from -0.
    encoding: containsType(dataType, isFloating) ? ("PLAIN" as const) : undefined,
  }));

  const takeBytes = (): Uint8Array => {
    const bytes = output.getBytes();
    output.index = 0;
    return bytes;
  };

  /** To pause between columns, each is written as a row group of its own, and those are joined. */
  function* writeRowGroup(): Iterable<Uint8Array> {
    if (columnData[0].data.length === 0) return;
    for (const column of columnData) {
      writer.write({ columnData: [column], rowGroupSize: Number.MAX_SAFE_INTEGER });
      column.data = [];
      yield takeBytes();
    }
    const parts = writer.row_groups.splice(-columnData.length);
    writer.num_rows -= BigInt(parts.length - 1) * parts[0].num_rows;
    parts.forEach(detachStatistics);
    writer.row_groups.push(joinColumns(parts));
  }

  return {
    *add({ length, columns }) {
      for (let start = 0; start < length;) {
        const end = Math.min(length, start + ROW_GROUP_ROWS - columnData[0].data.length);
        for (const [index, { dataType }] of schema.fields.entries()) {
          appendValues(columnData[index].data, sliceVector(columns[index], start, end), dataType);
          yield NO_BYTES;
        }
        if (columnData[0].data.length === ROW_GROUP_ROWS) yield* writeRowGroup();
        start = end;
      }
    },
    *finish() {
      yield* writeRowGroup();
      writer.finish();
      yield takeBytes();
    },
  };
}

function appendValues(data: unknown[], vector: Vector, type: DataType): void {
  const read =
    type.kind === "string" ? bytesReader(vector.pool ? vector : repool([vector])[0]) : valueReader(vector);
  for (let row = 0; row < vector.values.length; row++) data.push(libraryValue(read(row), type));
}

/** The library would give each string a buffer of its own, which takes longer than all the rest of its work. */
function bytesReader({ values, nulls, pool }: Vector): (row: number) => Uint8Array | null {
  const { bytes, offsets, size } = pool as StringPool;
  const view = (code: number): Uint8Array => bytes.subarray(offsets[code], offsets[code + 1]);
  const known = size < values.length / 2 ? new Array<Uint8Array | undefined>(size) : undefined;
  return (row) => {
    if (nulls?.[row] === 1) return null;
    const code = values[row] as number;
    return known === undefined ? view(code) : (known[code] ??= view(code));
  };
}

/** The footer must not keep a whole pool alive for the sake of its least and greatest strings. */
function detachStatistics({ columns }: RowGroup): void {
  for (const { meta_data: { statistics } = {} } of columns) {
    if (statistics?.min_value instanceof Uint8Array) statistics.min_value = statistics.min_value.slice();
    if (statistics?.max_value instanceof Uint8Array) statistics.max_value = statistics.max_value.slice();
  }
}

function joinColumns(parts: readonly RowGroup[]): RowGroup {
  return {
    columns: parts.flatMap(({ columns }) => columns),
    num_rows: parts[0].num_rows,
    total_byte_size: parts.reduce((sum, part) => sum + part.total_byte_size, 0n),
    total_compressed_size: parts.reduce((sum, part) => sum + (part.total_compressed_size ?? 0n), 0n),
  };
}
