import { containsType, shapeOf } from "../../../types/type-traits.js";
import { refuseColumns, type WriteFormat } from "../../files/writer.js";
import { SPARK_SCHEMA_KEY, sparkJsonOf } from "./spark-metadata.js";
import { ParquetEncoder } from "./writing/encoder.js";
import { FileSchema } from "./writing/schema.js";

const CODECS = {
  snappy: "SNAPPY",
  gzip: "GZIP",
  none: "UNCOMPRESSED",
  uncompressed: "UNCOMPRESSED",
} as const;

export const PARQUET_WRITER: WriteFormat = {
  optionNames: ["compression"],
  prepare({ schema, options, tasks }) {
    refuseColumns(schema, "Parquet", (type) =>
      containsType(
        type,
        (part) => part.kind === "calendar_interval" || (part.kind === "struct" && part.fields.length === 0),
      ),
    );
    const plan = {
      schema: new FileSchema(schema),
      codec: CODECS[options.choice("compression", ["snappy", "gzip", "none", "uncompressed"]) ?? "snappy"],
      properties: {
        // Spark reads early dates only from a file that tells it which calendar they are in.
        "org.apache.spark.version": "4.1.0",
        [SPARK_SCHEMA_KEY]: JSON.stringify(sparkJsonOf(schema)),
      },
    };
    const shapes = schema.fields.map(({ dataType }) => shapeOf(dataType));
    return { extension: ".parquet", createEncoder: () => new ParquetEncoder(plan, shapes, tasks) };
  },
};
