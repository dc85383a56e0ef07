import { check } from "../../stores/input-file.js";
import { type Codec, codecOf } from "./codec.js";
import { decompressInKernel, hasPageKernels } from "./page-kernels.js";

const DAMAGED = "a Zstandard frame is damaged";
const MAX_RATIO = 1 << 15;

export async function loadZstd(): Promise<Codec> {
  if (!hasPageKernels()) return loadZstdTwin();
  return {
    maxRatio: MAX_RATIO,
    decompress(input, length) {
      const output = decompressInKernel("unzstd", input, length, DAMAGED);
      check(output !== undefined, "there is no memory for one of its Zstandard frames");
      return output;
    },
  };
}

export async function loadZstdTwin(): Promise<Codec> {
  const { decompressZstd } = await import("hyparquet-compressors");
  return codecOf(MAX_RATIO, (input, length) => {
    check(contentLength(input, length) === length, DAMAGED);
    return decompressZstd(input);
  });
}

/** The length that a frame declares, which the library allocates unchecked; `expected` if it declares none. */
function contentLength(frame: Uint8Array, expected: number): number {
  const descriptor = frame[4];
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const maxWindowExponent = 17;
  if (!isSingleSegment && frame[5] >> 3 > maxWindowExponent) return NaN;
  const fieldBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6];
  if (fieldBytes === 0) return expected;
  const start = (isSingleSegment ? 5 : 6) + [0, 1, 2, 4][descriptor & 3];
  const declared = frame.subarray(start, start + fieldBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  return fieldBytes === 2 ? declared + 256 : declared;
}
