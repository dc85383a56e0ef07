import type { Batch } from "../../../../runtime/columns/vector.js";
import { QueryError } from "../../../../runtime/errors.js";
import type { ScanRequest } from "../../../plans/table-provider.js";
import { portableRanges } from "../../stores/portable-ranges.js";
import { joined, Scratch } from "../../stores/scratch.js";
import { inBackground, type Piece } from "../../files/reader.js";
import { DECODE_TEXT_RANGE } from "../../files/tasks.js";
import { BlockDecoder, type Decoded, type DecodedRange, decodings } from "./decode.js";
import type { TextPlan } from "./plan.js";
import { Block, type Problem } from "./records.js";
import { chunksOf, describePosition, isSeekable } from "./text-file.js";

const RANGE_BYTES = 4 << 20;
/** How far past its range a task reads, to finish its last record. A longer record is left to the next. */
const OVERHANG_BYTES = 64 << 10;
const FIRST_BLOCK_BYTES = 16 << 10;
const MAX_RECORD_BYTES = 64 << 20;

/** The pieces of a file, for a plan that has all the columns of the schema. */
export async function* scanText(whole: TextPlan, request: ScanRequest): AsyncIterable<Piece> {
  const { columns } = request;
  const { mode, corruptColumn } = whole.options;
  // Which records are malformed must not depend on the columns that a query happens to use.
  const needsAll =
    mode === "DROPMALFORMED" || columns.some((column) => whole.columns[column].name === corruptColumn);
  const decoded = needsAll ? [...whole.columns.keys()] : [...new Set(columns)];
  const plan = { ...whole, columns: decoded.map((column) => whole.columns[column]) };
  const select = ({ length, columns: vectors }: Batch): Batch => ({
    length,
    columns: columns.map((column) => vectors[decoded.indexOf(column)]),
  });

  const isArray = plan.layout.format === "json" && plan.layout.isArray;
  const decoder = new BlockDecoder(plan);
  const pieces =
    isSeekable(plan.text) && !isArray ? scanRanges(plan, request) : scanInOrder(plan, () => decoder);
  for await (const piece of pieces) {
    yield { ...piece, finish: async () => (await piece.finish()).map(select) };
  }
}

/**
 * Decodes byte ranges at once, each assuming that a record starts with its first line. A line break may be
 * inside quotes, so a range is kept only if the one before ended just there, and is otherwise done again.
 */
function* scanRanges(plan: TextPlan, { tasks, signal }: ScanRequest): Iterable<Piece> {
  const { file, ...text } = plan.text;
  const { size } = file;
  const decode = async (start: number, stop: number, isExact: boolean): Promise<DecodedRange> => {
    // The byte before tells whether a line starts at `start`.
    const range = { start: isExact ? start : start - 1, end: Math.min(size, stop + OVERHANG_BYTES) };
    const bytes = await portableRanges(file, [range], signal);
    return tasks.run(DECODE_TEXT_RANGE, { plan: { ...plan, text }, bytes, stop, isExact });
  };
  let next = plan.dataStart;
  for (let start = next; start < size; start += RANGE_BYTES) {
    const stop = Math.min(size, start + RANGE_BYTES);
    const attempt = inBackground(decode(start, stop, start === plan.dataStart));
    const finish = async (): Promise<readonly Batch[]> => {
      if (next >= stop) return [];
      await checkRecordLength(plan, next, stop - next - RANGE_BYTES);
      let range = await attempt;
      if (range.first !== next) range = await decode(next, stop, true);
      if (range.fault !== null) throw await malformed(plan, range.fault);
      next = range.next;
      return range.batches;
    };
    yield { progress: stop / size, isSmall: true, finish };
  }
}

const blockMemory = new Scratch();

/** Decodes a file from front to back on this thread, in blocks that start small. */
export async function* scanInOrder(
  plan: TextPlan,
  decoderFor: () => BlockDecoder,
): AsyncIterable<Piece & { readonly offset: number }> {
  let parts: Uint8Array[] = [];
  let length = 0;
  // The offset in the text of the first of the parts.
  let origin = 0;
  let wanted = FIRST_BLOCK_BYTES;

  const decodeParts = async (isLast: boolean): Promise<Decoded> => {
    const decoded = await decodings.run(async () => {
      const bytes = joined(parts, (total) => blockMemory.take(total));
      const start = Math.max(0, plan.dataStart - origin);
      const result = await decoderFor().decode(new Block(bytes, bytes.length, isLast), start);
      parts = [bytes.slice(result.next)];
      return result;
    });
    const { fault, next } = decoded;
    if (fault !== null) throw await malformed(plan, { ...fault, offset: origin + fault.offset });
    length -= next;
    origin += next;
    wanted = Math.max(2 * length, Math.min(RANGE_BYTES, 2 * wanted));
    await checkRecordLength(plan, origin, length);
    return decoded;
  };

  for await (const { bytes, progress } of chunksOf(plan.text)) {
    for (let from = 0; from < bytes.length; from += FIRST_BLOCK_BYTES) {
      const part = bytes.subarray(from, from + FIRST_BLOCK_BYTES);
      parts.push(part);
      length += part.length;
      if (length < wanted || origin + length < plan.dataStart) continue;
      const { batches } = await decodeParts(false);
      yield { progress, offset: origin, finish: async () => batches };
    }
  }
  const { batches } = await decodeParts(true);
  yield { progress: 1, offset: origin, finish: async () => batches };
}

async function checkRecordLength({ text }: TextPlan, offset: number, length: number): Promise<void> {
  if (length <= MAX_RECORD_BYTES) return;
  const place = await describePosition(text, offset);
  const reason = `The record at ${place} is longer than ${MAX_RECORD_BYTES >> 20} MB. Is a quote left open?`;
  throw new QueryError("LIMIT_EXCEEDED.RECORD_LENGTH", reason);
}

async function malformed({ text }: TextPlan, problem: Problem): Promise<QueryError> {
  const { offset, reason, isFatal, isSettledByOption } = problem;
  const advice =
    isFatal === true || isSettledByOption === true
      ? ""
      : " To keep such records, with NULL for what cannot be read, set `mode` to PERMISSIVE.";
  const place = await describePosition(text, offset);
  return new QueryError("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", `In ${place}: ${reason}${advice}`);
}
