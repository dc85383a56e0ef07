import { wordsOf } from "../../../../runtime/scalars/strings/byte-spans.js";
import { WasmModule, WORK_START } from "../../../../runtime/wasm/module.js";
import { BINARY } from "../../../../runtime/wasm/snappy-compress.generated.js";
import type { ByteSink } from "./byte-sink.js";

interface SnappyKernel {
  compressBlock(input: number, length: number, output: number, table: number): number;
}

const KERNEL = new WasmModule<SnappyKernel>(BINARY);
const BLOCK_BYTES = 2 ** 16;
const TABLE_BITS = 14;
const MARGIN = 16;

const INPUT_AT = WORK_START + (2 << TABLE_BITS);
const OUTPUT_AT = INPUT_AT + BLOCK_BYTES;
/** Bytes that do not compress grow, but by much less than this allows. */
const MEMORY_BYTES = OUTPUT_AT + 2 * BLOCK_BYTES - WORK_START;

/** Appends the input in Snappy's raw format. */
export function snappy(input: Uint8Array, output: ByteSink, compressBlock = compressInKernel): void {
  output.varint(input.length);
  for (let start = 0; start < input.length; start += BLOCK_BYTES) {
    compressBlock(input.subarray(start, start + BLOCK_BYTES), output);
  }
}

function compressInKernel(block: Uint8Array, output: ByteSink): void {
  const kernel = KERNEL.withMemory(MEMORY_BYTES);
  if (kernel === undefined) return compressInJavaScript(block, output);
  kernel.bytes.set(block, INPUT_AT);
  const length = kernel.exports.compressBlock(INPUT_AT, block.length, OUTPUT_AT, WORK_START);
  output.append(kernel.bytes.subarray(OUTPUT_AT, OUTPUT_AT + length));
}

/** The kernel's twin, which gives the same bytes. */
export function compressInJavaScript(block: Uint8Array, output: ByteSink): void {
  const words = wordsOf(block);
  const lastSeen = new Uint16Array(1 << TABLE_BITS);
  let pending = 0;
  let misses = 32;
  for (let place = 1; place + MARGIN <= block.length;) {
    const word = words.getInt32(place, true);
    const earlier = lastSeen[hashOf(word)];
    lastSeen[hashOf(word)] = place;
    if (words.getInt32(earlier, true) !== word) {
      place += misses++ >> 5;
      continue;
    }
    if (place > pending) writeLiteral(block.subarray(pending, place), output);
    let matched = 4;
    while (place + matched < block.length && block[earlier + matched] === block[place + matched]) matched++;
    writeCopy(place - earlier, matched, output);
    place += matched;
    pending = place;
    misses = 32;
    if (place + MARGIN <= block.length) lastSeen[hashOf(words.getInt32(place - 1, true))] = place - 1;
  }
  if (block.length > pending) writeLiteral(block.subarray(pending), output);
}

function hashOf(word: number): number {
  return Math.imul(word, 0x1e35a7bd) >>> (32 - TABLE_BITS);
}

function writeLiteral(literal: Uint8Array, output: ByteSink): void {
  const last = literal.length - 1;
  if (last < 60) output.byte(last << 2);
  else writeElement(61 << 2, last, output);
  output.append(literal);
}

function writeCopy(distance: number, length: number, output: ByteSink): void {
  if (length < 12 && distance < 2048) {
    output.byte(1 | ((length - 4) << 2) | ((distance >> 8) << 5));
    output.byte(distance);
    return;
  }
  for (let left = length; left > 0; left -= 64) {
    writeElement(2 | ((Math.min(left, 64) - 1) << 2), distance, output);
  }
}

function writeElement(tag: number, operand: number, output: ByteSink): void {
  output.byte(tag);
  output.byte(operand);
  output.byte(operand >> 8);
}
