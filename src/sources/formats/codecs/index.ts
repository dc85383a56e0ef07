import type * as PortableCodecs from "hyparquet-compressors";
import { unsupported } from "../../../../runtime/errors.js";
import { check } from "../../stores/input-file.js";
import type * as NativeCodecs from "../../stores/node/zlib.js";
import { unlz4Block, unlz4Frame, unlz4Hadoop } from "./lz4.js";

export interface Codec {
  /** The most bytes that one compressed byte can stand for, to refuse absurd lengths before allocating. */
  readonly maxRatio: number;
  /** Fills `output` exactly, or throws. */
  decompress(input: Uint8Array, output: Uint8Array): void;
}

type Inflate = (input: Uint8Array, length: number) => Uint8Array;

/** Loads a codec by its name in Parquet; `LZ4_FRAME` is Arrow's. */
export async function loadCodec(name: string): Promise<Codec> {
  switch (name) {
    case "SNAPPY":
      return { maxRatio: 22, decompress: (await import("./snappy.js")).unsnappy };
    case "LZ4":
      return { maxRatio: 256, decompress: unlz4Hadoop };
    case "LZ4_RAW":
      return { maxRatio: 256, decompress: unlz4Block };
    case "LZ4_FRAME":
      return { maxRatio: 256, decompress: unlz4Frame };
    case "GZIP":
      return codecOf(1032, (await nativeCodecs())?.gunzip ?? (await portableCodecs()).decompressGzip);
    case "BROTLI":
      return codecOf(1 << 20, (await nativeCodecs())?.unbrotli ?? (await portableCodecs()).decompressBrotli);
    case "ZSTD": {
      const { decompressZstd } = await portableCodecs();
      return codecOf(1 << 15, (input, length) => {
        check(zstdContentLength(input, length) === length, "a Zstandard frame has the wrong length");
        return decompressZstd(input);
      });
    }
    default:
      throw unsupported(`The compression codec ${name}`);
  }
}

/** Node's own codecs, where there are any. */
export function nativeCodecs(): Promise<typeof NativeCodecs | undefined> {
  return import("../../stores/node/zlib.js").catch(() => undefined);
}

function portableCodecs(): Promise<typeof PortableCodecs> {
  return import("hyparquet-compressors");
}

function codecOf(maxRatio: number, inflate: Inflate): Codec {
  return {
    maxRatio,
    decompress(input, output) {
      const bytes = inflate(input, output.length);
      check(bytes.length === output.length, "a compressed block has the wrong length");
      output.set(bytes);
    },
  };
}

/** The length that a frame declares, which the library allocates unchecked; `expected` if it declares none. */
function zstdContentLength(frame: Uint8Array, expected: number): number {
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
