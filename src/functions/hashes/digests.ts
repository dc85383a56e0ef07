import { md5 as md5Digest, sha1 as sha1Digest } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { writeDigest } from "../../../runtime/scalars/digests/message-digests.js";
import { bytesToHex } from "../../../runtime/scalars/numbers/radix.js";
import { crc32 as checksum, crc32OfSpan } from "../../../runtime/scalars/strings/crc32.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { BINARY, INT, LONG, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";

export const crc32 = scalar({
  name: "crc32",
  doc: "The CRC-32 checksum of the bytes.",
  examples: [["crc32('123456789')", "3421780262"]],
  parameters: { bytes: BINARY },
  returns: LONG,
  evaluate: (bytes: Uint8Array) => BigInt(checksum(bytes)),
  onBytes: (value: StringView) => BigInt(crc32OfSpan(value.words, value.start, value.end)),
});

export const md5 = scalar({
  name: "md5",
  doc: "The MD5 digest of the bytes, in hexadecimal.",
  examples: [["md5('abc')", "900150983cd24fb0d6963f7d28e17f72"]],
  parameters: { bytes: BINARY },
  returns: STRING,
  evaluate: (bytes: Uint8Array) => bytesToHex(md5Digest(bytes)),
  onBytes: (result: StringView, bytes: StringView) => writeDigest(result, bytes, 128),
  mayDecline: true,
});

export const sha1 = scalar({
  name: "sha1",
  aliases: ["sha"],
  doc: "The SHA-1 digest of the bytes, in hexadecimal.",
  examples: [["sha1('abc')", "a9993e364706816aba3e25717850c26c9cd0d89d"]],
  parameters: { bytes: BINARY },
  returns: STRING,
  evaluate: (bytes: Uint8Array) => bytesToHex(sha1Digest(bytes)),
  onBytes: (result: StringView, bytes: StringView) => writeDigest(result, bytes, 160),
  mayDecline: true,
});

const SHA2_BY_BITS = new Map<number, (bytes: Uint8Array) => Uint8Array>([
  [0, sha256],
  [224, sha224],
  [256, sha256],
  [384, sha384],
  [512, sha512],
]);

export const sha2 = scalar({
  name: "sha2",
  doc: "The SHA-2 digest of 224, 256 (also written 0), 384 or 512 bits, in hexadecimal; NULL for any other length.",
  examples: [["sha2('abc', 224)", "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7"]],
  parameters: { bytes: BINARY, bitLength: INT },
  returns: STRING,
  nullable: true,
  evaluate(bytes: Uint8Array, bitLength: number) {
    const digest = SHA2_BY_BITS.get(bitLength);
    return digest === undefined ? null : bytesToHex(digest(bytes));
  },
  onBytes: (result: StringView, bytes: StringView, bitLength: number) =>
    SHA2_BY_BITS.has(bitLength) ? writeDigest(result, bytes, bitLength || 256) : null,
  mayDecline: true,
});
