/** A STRING is always valid UTF-8, so a file's text is checked as it enters a pool. */
import {
  createPool,
  PoolBuilder,
  stringAt,
  type StringPool,
} from "../../../../runtime/columns/string-pool.js";
import { alignedLike, WasmModule, WORK_START } from "../../../../runtime/wasm/module.js";
import { BINARY } from "../../../../runtime/wasm/utf8.generated.js";
import { isUtf8 } from "../../../../runtime/utf8.js";

const KERNEL = new WasmModule<{ classify(start: number, end: number): number }>(BINARY);
const [ASCII, UTF8, MALFORMED] = [0, 1, 2];
const BLOCK_BYTES = 2 ** 15;
const MARGIN_BYTES = 16;

/** A pool of these entries, with U+FFFD in place of whatever is malformed. */
export function validPool(bytes: Uint8Array, offsets: Int32Array): StringPool {
  const pool = createPool(bytes, offsets, false);
  const kind = classify(bytes.subarray(offsets[0], offsets[pool.size]));
  if (kind === ASCII || (kind === UTF8 && !splitsCharacter(pool))) return pool;
  const repaired = new PoolBuilder(false);
  for (let code = 0; code < pool.size; code++) repaired.addString(stringAt(pool, code));
  return repaired.finish();
}

function classify(text: Uint8Array): number {
  const kernel = KERNEL.withMemory(BLOCK_BYTES + 2 * MARGIN_BYTES);
  if (kernel === undefined) return isUtf8(text, 0, text.length) ? UTF8 : MALFORMED;
  let worst = ASCII;
  for (let start = 0, end: number; start < text.length; start = end) {
    end = Math.min(text.length, start + BLOCK_BYTES);
    for (let tails = 0; tails < 3 && end < text.length && isTail(text[end]); tails++) end++;
    const block = text.subarray(start, end);
    const address = alignedLike(block, WORK_START + MARGIN_BYTES);
    kernel.bytes.set(block, address);
    worst = Math.max(worst, kernel.exports.classify(address, address + block.length));
  }
  return worst;
}

function splitsCharacter({ bytes, offsets, size }: StringPool): boolean {
  const end = offsets[size];
  for (let code = 1; code < size && offsets[code] < end; code++) {
    if (isTail(bytes[offsets[code]])) return true;
  }
  return false;
}

function isTail(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
