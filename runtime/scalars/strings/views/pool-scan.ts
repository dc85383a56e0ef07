import { Lookahead, type PoolReader } from "../../../columns/pool-reader.js";
import { alignedLike, type WasmModule, WORK_START } from "../../../wasm/module.js";
import { StringView } from "./string-view.js";

export interface ScanKernel {
  /** Writes an int32 to `answers` for each string. String `i` lies from `text + offsets[i]` to `text + offsets[i + 1]`. */
  scan(text: number, offsets: number, count: number, argument: number, length: number, answers: number): void;
}

/** Something to ask of each string, whose answer is a number that is not negative. */
export interface Question {
  readonly kernel: WasmModule<ScanKernel>;
  readonly argument: Uint8Array;
  /** The kernel's twin. */
  readonly answerFor: (entry: StringView) => number;
}

const MAX_BLOCK_ENTRIES = 1024;
/** A block stays in the cache between its copy and its scan. */
const MAX_BLOCK_BYTES = 2 ** 17;
/** Where rows skip more entries than this, looking only at their own is quicker. */
const LONGEST_GAP = 3;
/** Entries lie in the order in which they were first seen, so those that recur most are among the first. */
const MAX_KEPT_ANSWERS = 2 ** 18;
const UNKNOWN = -1;

/**
 * Answers a question about the entries of one pool. While they are asked for in order, a whole block of them is
 * scanned at once in WebAssembly. Otherwise each is looked at by itself.
 */
export class PoolScan {
  private readonly entry = new StringView();
  private readonly lookahead = new Lookahead(LONGEST_GAP);
  private readonly block = new Int32Array(MAX_BLOCK_ENTRIES);
  private blockStart = 0;
  private blockLength = 0;
  /** The answers for the first entries, from the time when one recurs. */
  private kept = new Int32Array(0);

  constructor(private readonly question: Question) {}

  answerAt(pool: PoolReader, code: number): number {
    const index = code - this.blockStart;
    if (index >= 0 && index < this.blockLength) return this.block[index];
    return code < this.kept.length && this.kept[code] !== UNKNOWN ? this.kept[code] : this.ask(pool, code);
  }

  private ask(pool: PoolReader, code: number): number {
    const { size } = pool.pool;
    // A code from before the block is a string that recurs, and does not end the run.
    if (code >= this.blockStart || this.blockStart - code > size / 2) {
      const most = pool.entriesWithin(code, MAX_BLOCK_ENTRIES, MAX_BLOCK_BYTES);
      const count = this.lookahead.countAt(code, most);
      if (count > 0 && this.scanBlock(pool, code, count)) return this.block[0];
    } else if (this.kept.length === 0) {
      this.kept = new Int32Array(Math.min(size, MAX_KEPT_ANSWERS)).fill(UNKNOWN);
    }
    const answer = this.question.answerFor(this.entry.entry(pool, code));
    if (code < this.kept.length) this.kept[code] = answer;
    return answer;
  }

  private scanBlock({ bytes, offsets }: PoolReader, first: number, count: number): boolean {
    const { argument } = this.question;
    const text = bytes.subarray(offsets[first], offsets[first + count]);
    const answersAt = WORK_START + 4 * (count + 1);
    const argumentAt = answersAt + 4 * count;
    const textAt = alignedLike(text, argumentAt + argument.length);
    const kernel = this.question.kernel.withMemory(textAt + text.length - WORK_START);
    if (kernel === undefined) return false;
    kernel.ints.set(offsets.subarray(first, first + count + 1), WORK_START / 4);
    kernel.bytes.set(argument, argumentAt);
    kernel.bytes.set(text, textAt);
    kernel.exports.scan(textAt - offsets[first], WORK_START, count, argumentAt, argument.length, answersAt);
    const answers = kernel.ints.subarray(answersAt / 4, argumentAt / 4);
    this.block.set(answers);
    if (first + count <= this.kept.length) this.kept.set(answers, first);
    this.blockStart = first;
    this.blockLength = count;
    return true;
  }
}
