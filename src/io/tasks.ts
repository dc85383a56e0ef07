import type { Vector } from "../../runtime/columns/vector.js";
import type { PortableTask } from "../plans/data-source.js";
import type { RowGroupInput } from "./parquet/row-group.js";
import type { DecodedRange, RangeInput } from "./text/decode.js";

export const DECODE_ROW_GROUP: PortableTask<RowGroupInput, Vector[]> = {
  name: "decodeRowGroup",
  run: async (input) => (await import("./parquet/row-group.js")).decodeRowGroup(input),
};

export const DECODE_TEXT_RANGE: PortableTask<RangeInput, DecodedRange> = {
  name: "decodeTextRange",
  run: async (input) => (await import("./text/decode.js")).decodeRange(input),
};

/** The tasks that a worker may be asked to run. */
export const IO_TASKS: readonly PortableTask<never, unknown>[] = [DECODE_ROW_GROUP, DECODE_TEXT_RANGE];
