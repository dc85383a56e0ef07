import { Lookahead, type PoolReader } from "../../../columns/pool-reader.js";
import { alignedLike, WasmModule, WORK_START } from "../../../wasm/module.js";
import { BINARY } from "../../../wasm/search.generated.js";
import { Needle } from "./search.js";
import { StringView } from "./string-view.js";

interface SearchKernel {
  markContaining(
    text: number,
    offsets: number,
    count: number,
    needle: number,
    length: number,
    marks: number,
  ): void;
}

const KERNEL = new WasmModule<SearchKernel>(BINARY);
const MAX_BLOCK_ENTRIES = 1024;
/** A block stays in the cache between its copy and its search. */
const MAX_BLOCK_BYTES = 2 ** 17;
/** Where rows skip more entries than this, searching only their own is quicker. */
const LONGEST_GAP = 3;

/**
 * Tells whether the entries of one pool hold a text, which is not empty. While they are asked for in order, a whole
 * block of them is searched at once in WebAssembly. Otherwise, and as that kernel's twin, each is searched by itself.
 */
export class PoolSearch {
  private readonly part: StringView;
  private readonly needle: Needle;
  private readonly entry = new StringView();
  private readonly lookahead = new Lookahead(LONGEST_GAP);
  private readonly marks = new Uint8Array(MAX_BLOCK_ENTRIES);
  private firstMarked = 0;
  private markedCount = 0;

  constructor(text: string) {
    this.part = StringView.of(text);
    this.needle = new Needle(this.part);
  }

  isIn(pool: PoolReader, code: number): boolean {
    const index = code - this.firstMarked;
    return index >= 0 && index < this.markedCount ? this.marks[index] !== 0 : this.search(pool, code);
  }

  private search(pool: PoolReader, code: number): boolean {
    // A code from before the block is a string that recurs, and does not end the run.
    if (code >= this.firstMarked || this.firstMarked - code > pool.pool.size / 2) {
      const count = this.lookahead.countAt(
        code,
        pool.entriesWithin(code, MAX_BLOCK_ENTRIES, MAX_BLOCK_BYTES),
      );
      if (count > 0 && this.markBlock(pool, code, count)) return this.marks[0] !== 0;
    }
    const entry = this.entry.entry(pool, code);
    return this.needle.indexIn(entry, entry.start) >= 0;
  }

  private markBlock({ bytes, offsets }: PoolReader, first: number, count: number): boolean {
    const { part } = this;
    const text = bytes.subarray(offsets[first], offsets[first + count]);
    const marksAt = WORK_START + 4 * (count + 1);
    const needleAt = marksAt + count;
    const textAt = alignedLike(text, needleAt + part.length);
    const kernel = KERNEL.withMemory(textAt + text.length - WORK_START);
    if (kernel === undefined) return false;
    kernel.ints.set(offsets.subarray(first, first + count + 1), WORK_START / 4);
    kernel.bytes.set(part.bytes.subarray(part.start, part.end), needleAt);
    kernel.bytes.set(text, textAt);
    kernel.exports.markContaining(textAt - offsets[first], WORK_START, count, needleAt, part.length, marksAt);
    this.marks.set(kernel.bytes.subarray(marksAt, needleAt));
    this.firstMarked = first;
    this.markedCount = count;
    return true;
  }
}
