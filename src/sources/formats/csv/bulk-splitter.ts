import { BINARY } from "../../../../runtime/wasm/csv.generated.js";
import { type Instance, WasmModule, WORK_START } from "../../../../runtime/wasm/module.js";
import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB } from "../text/characters.js";
import { ABSENT, type Block, type Records } from "../text/records.js";
import type { CsvSplitter } from "./splitter.js";

interface CsvKernel {
  setDialect(separator: number, quote: number, escape: number, quotesAll: boolean): void;
  setColumns(fieldCount: number, slots: number, width: number): void;
  setUnusual(starts: number, headerLength: number, headerStart: number): void;
  splitRecords(text: number, start: number, stop: number, end: number, spans: number, most: number): number;
  nextRecord(): number;
}

const KERNEL = new WasmModule<CsvKernel>(BINARY);
/** The text stays in the cache between its copy and its search. */
const WINDOW_BYTES = 2 ** 16;
const SPAN_INTS = 2 ** 14;
/** Where unusual records are many, the kernel is not asked before each. */
const RECORDS_BETWEEN_TRIES = 16;
const FIRST_OF_BYTE_ORDER_MARK = 0xef;

const STARTS_AT = WORK_START;
const TEXT_AT = STARTS_AT + 256;
const SLOTS_AT = TEXT_AT + WINDOW_BYTES + 64;

/** Which fields of a file are wanted, and which line is no row. */
export interface RecordLayout {
  readonly slots: Int32Array;
  readonly headerLine: Uint8Array | undefined;
}

/**
 * Splits runs of ordinary records in WebAssembly, for one call of `split`. `CsvSplitter` is its twin, and takes the
 * record at which a run ends.
 */
export class BulkSplitter {
  private windowStart = 0;
  private windowEnd = 0;
  private recordsToSkip = 0;

  private constructor(
    private readonly kernel: Instance<CsvKernel>,
    private readonly spans: Int32Array,
  ) {}

  static of(
    splitter: CsvSplitter,
    { slots, headerLine }: RecordLayout,
    { width, stride }: Records,
  ): BulkSplitter | undefined {
    const { isSimple, quote, escape, comment, dialect } = splitter;
    const [separator] = splitter.separator;
    if (!isSimple || separator === quote || separator === escape) return undefined;
    const spansAt = SLOTS_AT + slots.byteLength;
    const spanInts = Math.max(SPAN_INTS, stride);
    const kernel = KERNEL.withMemory(spansAt + 4 * spanInts - WORK_START);
    if (kernel === undefined) return undefined;

    const unusualStarts = kernel.bytes.subarray(STARTS_AT, TEXT_AT).fill(0);
    const emptyStarts = dialect.skipsEmptyRows ? [separator, SPACE, TAB, LINE_FEED, CARRIAGE_RETURN] : [];
    for (const byte of [comment, FIRST_OF_BYTE_ORDER_MARK, ...emptyStarts]) {
      if (byte >= 0) unusualStarts[byte] = 1;
    }
    kernel.ints.set(slots, SLOTS_AT / 4);
    kernel.exports.setDialect(separator, quote, escape, dialect.quotesAll);
    kernel.exports.setColumns(slots.length, SLOTS_AT, width);
    kernel.exports.setUnusual(STARTS_AT, headerLine?.length ?? -1, headerLine?.[0] ?? -1);
    // A column that the file lacks is never written, and so stays absent.
    return new BulkSplitter(kernel, kernel.ints.subarray(spansAt / 4, spansAt / 4 + spanInts).fill(ABSENT));
  }

  /** Adds the ordinary records from `start` on, which may be none, and returns where the next starts. */
  split(block: Block, start: number, records: Records): number {
    if (this.recordsToSkip-- > 0) return start;
    if (start >= this.windowEnd) this.load(block, start);
    const { kernel, spans } = this;
    const { stride } = records;
    const most = Math.min(records.capacity - records.count, Math.floor(spans.length / stride));
    const text = TEXT_AT - this.windowStart;
    const count = kernel.exports.splitRecords(
      text,
      start,
      block.stop,
      this.windowEnd,
      spans.byteOffset,
      most,
    );
    records.spans.set(spans.subarray(0, count * stride), records.count * stride);
    records.count += count;
    this.recordsToSkip = count === 0 ? RECORDS_BETWEEN_TRIES : 0;
    return kernel.exports.nextRecord();
  }

  private load({ bytes, length }: Block, start: number): void {
    this.windowStart = start;
    this.windowEnd = Math.min(length, start + WINDOW_BYTES);
    this.kernel.bytes.set(bytes.subarray(start, this.windowEnd), TEXT_AT);
    this.kernel.bytes[TEXT_AT + this.windowEnd - start] = LINE_FEED;
  }
}
