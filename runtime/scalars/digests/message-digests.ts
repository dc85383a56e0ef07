/** MD5, SHA-1 and SHA-2 in WebAssembly. Their twins are those of `@noble/hashes`. */
import { BINARY } from "../../wasm/digests.generated.js";
import { WasmModule, WORK_START } from "../../wasm/module.js";
import { copySpan } from "../strings/byte-spans.js";
import type { StringView } from "../strings/views/string-view.js";

interface DigestKernel {
  digest(bits: number, data: number, length: number, lengthBefore: number, isLast: boolean): void;
}

const KERNEL = new WasmModule<DigestKernel>(BINARY);
/** A multiple of every algorithm's block. */
const PIECE_BYTES = 2 ** 15;
const MOST_PADDING = 256;
/** Longer runs are quicker to copy natively. */
const MAX_LOOP_COPY = 256;

/** The digest in hexadecimal, by the algorithm that gives this many bits; `undefined` without WebAssembly. */
export function writeDigest(result: StringView, message: StringView, bits: number): StringView | undefined {
  const kernel = KERNEL.withMemory(PIECE_BYTES + MOST_PADDING);
  if (kernel === undefined) return undefined;
  const { words } = kernel;
  let start = message.start;
  do {
    const end = Math.min(start + PIECE_BYTES, message.end);
    if (end - start > MAX_LOOP_COPY) kernel.bytes.set(message.bytes.subarray(start, end), WORK_START);
    else copySpan(message.words, start, end, words, WORK_START);
    kernel.exports.digest(bits, WORK_START, end - start, start - message.start, end === message.end);
    start = end;
  } while (start < message.end);
  const length = bits >> 2;
  copySpan(words, WORK_START, WORK_START + length, result.clear().reserve(length).words, 0);
  result.end = length;
  return result;
}
