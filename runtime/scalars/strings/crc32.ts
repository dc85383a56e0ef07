const POLYNOMIAL = 0xedb88320;

let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
}

export function crc32(bytes: Uint8Array): number {
  table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
  let remainder = -1;
  for (const byte of bytes) remainder = table[(remainder ^ byte) & 0xff] ^ (remainder >>> 8);
  return ~remainder >>> 0;
}

let wordTable: Int32Array | undefined;

/** Part `n` gives the remainder of a byte that `n` more follow. */
function makeWordTable(): Int32Array {
  const made = new Int32Array(4 * 256);
  for (let index = 0; index < made.length; index++) {
    const earlier = index < 256 ? index : made[index - 256];
    made[index] = (earlier >>> 8) ^ remainderOf(earlier & 0xff);
  }
  return made;
}

/** The same, four bytes at a time. */
export function crc32OfSpan(words: DataView, start: number, end: number): number {
  const parts = (wordTable ??= makeWordTable());
  let remainder = -1;
  let position = start;
  for (; position + 4 <= end; position += 4) {
    const word = remainder ^ words.getInt32(position, true);
    remainder =
      parts[768 + (word & 0xff)] ^
      parts[512 + ((word >> 8) & 0xff)] ^
      parts[256 + ((word >> 16) & 0xff)] ^
      parts[word >>> 24];
  }
  for (; position < end; position++) {
    remainder = parts[(remainder ^ words.getUint8(position)) & 0xff] ^ (remainder >>> 8);
  }
  return ~remainder >>> 0;
}
