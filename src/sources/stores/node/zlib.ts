import { pipeline } from "node:stream";
import { brotliDecompressSync, createGunzip, gunzipSync } from "node:zlib";

export { gzipSync as gzip } from "node:zlib";

export function gunzip(input: Uint8Array, length: number): Uint8Array {
  return gunzipSync(input, { maxOutputLength: Math.max(1, length) });
}

/** A failure of the input reaches the reader of the result, so the callback has nothing to do. */
export function gunzipStream(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return pipeline(chunks, createGunzip({ chunkSize: 64 << 10 }), () => undefined);
}

export function unbrotli(input: Uint8Array, length: number): Uint8Array {
  return brotliDecompressSync(input, { maxOutputLength: Math.max(1, length) });
}
