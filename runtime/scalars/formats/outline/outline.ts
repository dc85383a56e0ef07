import { Lookahead, type PoolReader } from "../../../columns/pool-reader.js";
import { resized } from "../../../columns/storage.js";
import { BINARY } from "../../../wasm/json.generated.js";
import { alignedLike, SLACK_BYTES, WasmModule, WORK_START } from "../../../wasm/module.js";
import { compareSpans, copySpan } from "../../strings/byte-spans.js";
import { StringView } from "../../strings/views/string-view.js";
import { QUOTE } from "../json-bytes.js";
import type { JsonReader } from "../json-reader.js";
import { writeUnescaped } from "./escapes.js";
import {
  END,
  ESCAPED_NAME,
  ESCAPED_TEXT,
  FIRST_BYTE,
  NAME_END,
  NAME_START,
  NEXT,
  NODE_SIZE,
  NONE,
  START,
  TRAITS,
} from "./nodes.js";
import { scanDocument } from "./scan.js";
import { writeCopy } from "./copy.js";

interface JsonKernel {
  outlineAll(text: number, offsets: number, count: number, roots: number, nodes: number): number;
  outlineOne(text: number, start: number, end: number, nodes: number, root: number): number;
}

const KERNEL = new WasmModule<JsonKernel>(BINARY);
const MAX_BLOCK_ENTRIES = 512;
/** A block and its nodes stay in the cache until they are read. */
const MAX_BLOCK_BYTES = 2 ** 15;
/** Where rows skip more entries than this, outlining only their own is quicker. */
const LONGEST_GAP = 1;
const MAX_NODES = 2 ** 17;

const OFFSETS_AT = WORK_START;
const ROOTS_AT = OFFSETS_AT + 4 * (MAX_BLOCK_ENTRIES + 1);
const TEXT_AT = ROOTS_AT + 4 * MAX_BLOCK_ENTRIES;
const NODES_AT = TEXT_AT + MAX_BLOCK_BYTES + SLACK_BYTES;
const WORK_BYTES = NODES_AT + 4 * NODE_SIZE * MAX_BLOCK_BYTES - WORK_START;

/**
 * Where the values of a document lie. One pass checks the document and notes them, and all that a stage asks of it
 * shares the notes. Only an object or an array in standard JSON is outlined. For any other text, malformed or not,
 * `root` is `NONE`, and a `JsonReader` decides.
 */
export class JsonOutline {
  readonly text = new StringView();
  /** The nodes of a block of documents, and after them those of a single one. */
  nodes: Int32Array = new Int32Array(0);
  root = NONE;
  private readonly kernel = KERNEL.withMemory(WORK_BYTES);
  private code = NONE;
  /** The last computed document, which its view may no longer hold. */
  private readonly last = new StringView();
  private readonly part = new StringView();

  private readonly lookahead = new Lookahead(LONGEST_GAP);
  private readonly roots = new Int32Array(MAX_BLOCK_ENTRIES);
  private firstInBlock = 0;
  private blockCount = 0;
  private blockEnd = 0;

  /** Always of one pool. While its entries are asked for in order, whole blocks are outlined at once. */
  ofEntry(pool: PoolReader, code: number): this {
    if (code === this.code) return this;
    this.code = code;
    this.text.entry(pool, code);
    const index = code - this.firstInBlock;
    if (index >= 0 && index < this.blockCount) this.root = this.roots[index];
    else this.root = this.outlineBlock(pool, code) ? this.roots[0] : this.outlineText();
    return this;
  }

  ofView(document: StringView): this {
    const isSame = document.start === this.text.start && document.equals(this.last);
    this.text.cut(document, document.start, document.end);
    if (isSame) return this;
    this.last.clear().append(document);
    this.root = this.outlineText();
    return this;
  }

  private outlineText(): number {
    const { text, blockEnd: root } = this;
    this.reserve(root + NODE_SIZE * Math.min(text.length, MAX_NODES));
    const { nodes, kernel } = this;
    if (kernel === undefined || text.length > MAX_BLOCK_BYTES) {
      return scanDocument(text, nodes, root) ? root : NONE;
    }

    copySpan(text.words, text.start, text.end, kernel.words, TEXT_AT);
    const end = kernel.exports.outlineOne(
      TEXT_AT - text.start,
      text.start,
      text.end,
      NODES_AT - 4 * root,
      root,
    );
    const { ints } = kernel;
    const shift = NODES_AT / 4 - root;
    for (let index = root; index < end; index++) nodes[index] = ints[index + shift];
    return end < 0 ? NONE : root;
  }

  private reserve(length: number): void {
    if (length > this.nodes.length) this.nodes = resized(this.nodes, 2 * length);
  }

  private outlineBlock(pool: PoolReader, first: number): boolean {
    // A code from before the block is a document that recurs, and does not end the run.
    if (first < this.firstInBlock && this.firstInBlock - first <= pool.pool.size / 2) return false;
    const { bytes, offsets } = pool;
    const count = this.lookahead.countAt(
      first,
      pool.entriesWithin(first, MAX_BLOCK_ENTRIES, MAX_BLOCK_BYTES),
    );
    const { kernel } = this;
    if (count === 0 || kernel === undefined) return false;

    const text = bytes.subarray(offsets[first], offsets[first + count]);
    const textAt = alignedLike(text, TEXT_AT);
    kernel.ints.set(offsets.subarray(first, first + count + 1), OFFSETS_AT / 4);
    kernel.bytes.set(text, textAt);
    this.blockEnd = kernel.exports.outlineAll(textAt - offsets[first], OFFSETS_AT, count, ROOTS_AT, NODES_AT);
    this.reserve(this.blockEnd);
    this.nodes.set(kernel.ints.subarray(NODES_AT / 4, NODES_AT / 4 + this.blockEnd));
    this.roots.set(kernel.ints.subarray(ROOTS_AT / 4, ROOTS_AT / 4 + count));
    this.firstInBlock = first;
    this.blockCount = count;
    return true;
  }

  /** What `visit` makes of the document, for one that was not outlined. */
  readWith<Result>(reader: JsonReader, visit: (reader: JsonReader) => Result): Result | undefined {
    return reader.readBytes(this.text.bytes, this.text.start, this.text.end, visit);
  }

  firstByteOf(node: number): number {
    return this.nodes[node + TRAITS] & FIRST_BYTE;
  }

  /** The children of a container run from `firstIn` up to its own `after`, each being `after` the one before. */
  firstIn(container: number): number {
    return container + NODE_SIZE;
  }

  after(node: number): number {
    return this.nodes[node + NEXT];
  }

  /** The value as it is written, in a view that the next call uses again. */
  tokenOf(node: number): StringView {
    return this.part.cut(this.text, this.nodes[node + START], this.nodes[node + END]);
  }

  /** A member's name, in a view that the next call uses again. */
  nameOf(node: number): StringView {
    const { nodes, text, part } = this;
    const start = nodes[node + NAME_START];
    const end = nodes[node + NAME_END];
    if ((nodes[node + TRAITS] & ESCAPED_NAME) === 0) return part.cut(text, start, end);
    return writeUnescaped(part, text, start, end);
  }

  isNamed(node: number, name: StringView): boolean {
    const { nodes } = this;
    if ((nodes[node + TRAITS] & ESCAPED_NAME) !== 0) return this.nameOf(node).equals(name);
    const start = nodes[node + NAME_START];
    const { length } = name;
    return (
      nodes[node + NAME_END] - start === length &&
      compareSpans(this.text.words, start, name.words, name.start, length) === 0
    );
  }

  /** The contents of a string, or a copy of any other value. It points into the document or into `result` itself. */
  textOf(result: StringView, node: number): StringView {
    const { nodes, text } = this;
    const traits = nodes[node + TRAITS];
    if ((traits & FIRST_BYTE) !== QUOTE) return writeCopy(result, text, nodes, node);
    const start = nodes[node + START] + 1;
    const end = nodes[node + END] - 1;
    return (traits & ESCAPED_TEXT) === 0
      ? result.cut(text, start, end)
      : writeUnescaped(result, text, start, end);
  }
}
