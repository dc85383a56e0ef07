/** V8 inlines these into a stage, where they take 64-bit values apart without allocating a bigint. */
const long = new BigInt64Array(1);
const double = new Float64Array(long.buffer);
const words = new Int32Array(long.buffer);

export function lowWord(value: bigint): number {
  long[0] = value;
  return words[0];
}

export function highWord(value: bigint): number {
  long[0] = value;
  return words[1];
}

export function joinWords(low: number, high: number): bigint {
  return BigInt.asIntN(64, (BigInt(high | 0) << 32n) | BigInt(low >>> 0));
}

/** Three or four words, the lowest first. */
export function joinWideWords(first: number, second: number, third: number, fourth = third >> 31): bigint {
  const lower = joinWords(first, second);
  const sign = second >> 31;
  return third === sign && fourth === sign
    ? lower
    : (joinWords(third, fourth) << 64n) | BigInt.asUintN(64, lower);
}

const wordViews = new WeakMap<BigInt64Array, Int32Array>();

/** The same memory as two words for each element, the low one first. */
export function wordsOf(longs: BigInt64Array): Int32Array {
  let view = wordViews.get(longs);
  if (view === undefined) {
    view = new Int32Array(longs.buffer, longs.byteOffset, 2 * longs.length);
    wordViews.set(longs, view);
  }
  return view;
}

/** A 64-bit integer as a number: exact in the safe range, and the nearest double outside it. */
export function longToNumber(value: bigint): number {
  long[0] = value;
  return words[1] * 0x1_0000_0000 + (words[0] >>> 0);
}

/** The halves of a double's bits, after -0 has become 0 and every NaN the same one. */
export function doubleLowWord(value: number): number {
  double[0] = value + 0;
  return Number.isNaN(value) ? 0 : words[0];
}

export function doubleHighWord(value: number): number {
  double[0] = value + 0;
  return Number.isNaN(value) ? 0x7ff8_0000 : words[1];
}

export function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x5555_5555)) | 0;
  const nibbles = ((pairs & 0x3333_3333) + ((pairs >>> 2) & 0x3333_3333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
}
