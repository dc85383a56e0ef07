import type { PortableTask } from "../../plans/table-provider.js";
import type { DecodedColumns, RowGroupInput } from "../formats/parquet/row-group.js";
import type { ChunksInput, EncodedChunk } from "../formats/parquet/writing/column-chunk.js";
import type { DecodedRange, RangeInput } from "../formats/text/decode.js";

export const DECODE_ROW_GROUP: PortableTask<RowGroupInput, DecodedColumns> = {
  name: "decodeRowGroup",
  run: async (input) => (await import("../formats/parquet/row-group.js")).decodeRowGroup(input),
};

export const DECODE_TEXT_RANGE: PortableTask<RangeInput, DecodedRange> = {
  name: "decodeTextRange",
  run: async (input) => (await import("../formats/text/decode.js")).decodeRange(input),
};

export const ENCODE_CHUNKS: PortableTask<ChunksInput, EncodedChunk[]> = {
  name: "encodeChunks",
  run: async (input) => (await import("../formats/parquet/writing/column-chunk.js")).encodeChunks(input),
};

/** The tasks that a worker may be asked to run. */
export const IO_TASKS: readonly PortableTask<never, unknown>[] = [
  DECODE_ROW_GROUP,
  DECODE_TEXT_RANGE,
  ENCODE_CHUNKS,
];
