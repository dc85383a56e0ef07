const TABLE_SIZE = 4096;
const LONGEST_STRIDE = 16;

function slotOfPair(bytes: Uint8Array, index: number): number {
  return ((bytes[index] << 5) ^ bytes[index + 1]) & (TABLE_SIZE - 1);
}

export function occursAt(needle: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let index = 0; index < needle.length; index++) {
    if (bytes[start + index] !== needle[index]) return false;
  }
  return true;
}

/**
 * Finds a run of bytes by sampling. A needle of n bytes holds n - 1 adjacent pairs, so a look at every
 * (n - 1)th pair of the text misses no occurrence. Unlike with a skip table the stride is fixed, so no
 * load waits for the one before it.
 */
export class ByteSearch {
  private readonly stride: number;
  /** For a pair of bytes, a bit for each offset in the needle where it may stand. */
  private readonly offsetsOfPair = new Uint16Array(TABLE_SIZE);

  constructor(private readonly needle: Uint8Array) {
    this.stride = Math.min(needle.length - 1, LONGEST_STRIDE);
    for (let offset = 0; offset < this.stride; offset++) {
      this.offsetsOfPair[slotOfPair(needle, offset)] |= 1 << offset;
    }
  }

  /** Where the first occurrence between `from` and `end` ends, or -1. */
  endOfFirst(bytes: Uint8Array, from: number, end: number): number {
    const { needle, stride, offsetsOfPair } = this;
    if (stride < 1) return stride < 0 ? from : endOfByte(needle[0], bytes, from, end);
    const lastStart = end - needle.length;
    for (let probe = from + stride - 1; probe < lastStart + stride; probe += stride) {
      let offsets = offsetsOfPair[slotOfPair(bytes, probe)];
      while (offsets !== 0) {
        const offset = 31 - Math.clz32(offsets);
        const start = probe - offset;
        if (start <= lastStart && occursAt(needle, bytes, start)) return start + needle.length;
        offsets ^= 1 << offset;
      }
    }
    return -1;
  }
}

function endOfByte(byte: number, bytes: Uint8Array, from: number, end: number): number {
  for (let index = from; index < end; index++) {
    if (bytes[index] === byte) return index + 1;
  }
  return -1;
}
