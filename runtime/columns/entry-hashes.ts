import { hashSpan } from "../scalars/strings/byte-spans.js";
import type { PoolMemory } from "../scalars/strings/views/string-view.js";
import { BINARY } from "../wasm/hash.generated.js";
import { alignedLike, WasmModule, WORK_START } from "../wasm/module.js";

interface HashKernel {
  hashStrings(text: number, offsets: number, count: number, hashes: number): void;
}

const KERNEL = new WasmModule<HashKernel>(BINARY);
/** Fewer entries do not repay the calls that copy them. */
const MIN_COPIED_ENTRIES = 32;
const MAX_COPIED_BYTES = 2 ** 20;

/** Fills `hashes` with those of the entries from `first` on. WebAssembly takes a third of the time, copies included. */
export function hashEntries({ bytes, words, offsets }: PoolMemory, first: number, hashes: Int32Array): void {
  const count = hashes.length;
  const text = bytes.subarray(offsets[first], offsets[first + count]);
  const hashesAt = WORK_START + 4 * (count + 1);
  const textAt = alignedLike(text, hashesAt + 4 * count);
  const pays = count >= MIN_COPIED_ENTRIES && text.length <= MAX_COPIED_BYTES;
  const kernel = pays ? KERNEL.withMemory(textAt + text.length - WORK_START) : undefined;
  if (kernel === undefined) {
    for (let index = 0; index < count; index++) {
      hashes[index] = hashSpan(words, offsets[first + index], offsets[first + index + 1]);
    }
    return;
  }
  kernel.ints.set(offsets.subarray(first, first + count + 1), WORK_START / 4);
  kernel.bytes.set(text, textAt);
  kernel.exports.hashStrings(textAt - offsets[first], WORK_START, count, hashesAt);
  hashes.set(kernel.ints.subarray(hashesAt / 4, hashesAt / 4 + count));
}
