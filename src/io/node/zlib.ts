import { brotliDecompressSync, gunzipSync } from "node:zlib";

export { gzipSync as gzip } from "node:zlib";

export function gunzip(input: Uint8Array, length: number): Uint8Array {
  return gunzipSync(input, { maxOutputLength: Math.max(1, length) });
}

export function unbrotli(input: Uint8Array, length: number): Uint8Array {
  return brotliDecompressSync(input, { maxOutputLength: Math.max(1, length) });
}
