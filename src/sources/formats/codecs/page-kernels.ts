/** The WebAssembly kernels that decompress a page and take its values apart, in one memory. */
import { type Instance, SLACK_BYTES, WasmModule, WORK_START } from "../../../../runtime/wasm/module.js";
import { BINARY } from "../../../../runtime/wasm/pages.generated.js";
import { check } from "../../stores/input-file.js";

interface PageKernels {
  unsnappy(from: number, inputEnd: number, to: number, outputEnd: number, spare: number): number;
  unzstd(from: number, inputEnd: number, to: number, outputEnd: number, spare: number): number;
  joinSized(from: number, limit: number, count: number, to: number, ends: number, first: number): number;
}

const KERNELS = new WasmModule<PageKernels>(BINARY);
/** Before any page lies room for the literals of a Zstandard block, or for the ends of some values. */
const PAGES_START = WORK_START + 2 ** 17 + SLACK_BYTES;
/** So many values are still in the cache when they are copied out. */
const VALUES_PER_CALL = 1024;

const instances = new WeakMap<ArrayBufferLike, Instance<PageKernels>>();

export function hasPageKernels(): boolean {
  return KERNELS.withMemory(0) !== undefined;
}

/** An instance with a copy of the input at `PAGES_START`, and this much room after it. */
function instanceWith(input: Uint8Array, room: number): Instance<PageKernels> | undefined {
  const instance = KERNELS.withMemory(PAGES_START - WORK_START + input.length + room);
  if (instance === undefined) return undefined;
  instances.set(instance.bytes.buffer, instance);
  instance.bytes.set(input, PAGES_START);
  return instance;
}

/** The result lasts until the next call. There is none where WebAssembly cannot be used. */
export function decompressInKernel(
  kernel: "unsnappy" | "unzstd",
  input: Uint8Array,
  length: number,
  complaint: string,
): Uint8Array | undefined {
  const instance = instanceWith(input, SLACK_BYTES + length);
  if (instance === undefined) return undefined;
  const inputEnd = PAGES_START + input.length;
  const start = (inputEnd + SLACK_BYTES) & ~15;
  check(instance.exports[kernel](PAGES_START, inputEnd, start, start + length, WORK_START) !== 0, complaint);
  return instance.bytes.subarray(start, start + length);
}

/**
 * Copies values that each follow their length to `target` from `first` on, and notes where each ends. A page that a
 * kernel gave is overwritten. Gives false, and does nothing, where WebAssembly cannot be used.
 */
export function joinSizedInKernel(
  page: Uint8Array,
  target: Uint8Array,
  first: number,
  ends: Int32Array,
  complaint: string,
): boolean {
  const holder = instances.get(page.buffer);
  const instance = holder ?? instanceWith(page, 0);
  if (instance === undefined) return false;
  let from = holder === undefined ? PAGES_START : page.byteOffset;
  const limit = from + page.length;
  for (let done = 0, used = first; done < ends.length; done += VALUES_PER_CALL) {
    const count = Math.min(VALUES_PER_CALL, ends.length - done);
    const to = from - 16;
    from = instance.exports.joinSized(from, limit, count, to, WORK_START, used);
    const end = instance.ints[WORK_START / 4 + count - 1];
    check(from !== 0 && end <= target.length, complaint);
    ends.set(instance.ints.subarray(WORK_START / 4, WORK_START / 4 + count), done);
    target.set(instance.bytes.subarray(to, to + end - used), used);
    used = end;
  }
  return true;
}
