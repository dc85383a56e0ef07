import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { valueReader } from "../../../runtime/columns/vector.js";
import type { StructType } from "../../types/data-type.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import { type Encoder, refuseColumns, type WriteFormat } from "../writer.js";
import { SPARK_SCHEMA_KEY, sparkJsonOf } from "./spark-metadata.js";
import { libraryValue, schemaElements } from "./write-schema.js";

const ROW_GROUP_ROWS = 131_072;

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
    const compressors = codec === "GZIP" ? { GZIP: (await import("../node/zlib.js")).gzip } : {};
    return { extension: ".parquet", createEncoder: () => createEncoder(schema, { codec, compressors }) };
  },
};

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

  const writeRowGroup = (): void => {
    writer.write({ columnData, rowGroupSize: Number.MAX_SAFE_INTEGER });
    for (const column of columnData) column.data = [];
  };
  const takeBytes = (): Uint8Array => {
    const bytes = output.getBytes();
    output.index = 0;
    return bytes;
  };
  return {
    add({ length, columns }) {
      for (const [index, { dataType }] of schema.fields.entries()) {
        const read = valueReader(columns[index]);
        const { data } = columnData[index];
        for (let row = 0; row < length; row++) data.push(libraryValue(read(row), dataType));
      }
      if (columnData[0].data.length >= ROW_GROUP_ROWS) writeRowGroup();
      return takeBytes();
    },
    finish() {
      writeRowGroup();
      writer.finish();
      return takeBytes();
    },
  };
}
