import type * as PortableCodecs from "hyparquet-compressors";
import { unsupported } from "../../../../runtime/errors.js";
import type * as NativeCodecs from "../../stores/node/zlib.js";
import { type Codec, codecOf, filling } from "./codec.js";
import { unlz4Block, unlz4Frame, unlz4Hadoop } from "./lz4.js";

export type { Codec };

/** Loads a codec by its name in Parquet; `LZ4_FRAME` is Arrow's. */
export async function loadCodec(name: string): Promise<Codec> {
  switch (name) {
    case "SNAPPY":
      return (await import("./snappy.js")).SNAPPY;
    case "LZ4":
      return filling(256, unlz4Hadoop);
    case "LZ4_RAW":
      return filling(256, unlz4Block);
    case "LZ4_FRAME":
      return filling(256, unlz4Frame);
    case "GZIP":
      return codecOf(1032, (await nativeCodecs())?.gunzip ?? (await portableCodecs()).decompressGzip);
    case "BROTLI":
      return codecOf(1 << 20, (await nativeCodecs())?.unbrotli ?? (await portableCodecs()).decompressBrotli);
    case "ZSTD":
      return (await import("./zstd.js")).loadZstd();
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
