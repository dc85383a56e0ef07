/** Exact distinct counts of integers that can be rolled up: a bitmap for each bucket of 32,768 values. */
import { QueryError } from "../../../runtime/errors.js";
import { BINARY, LONG } from "../../types/data-type.js";
import { aggregate, type Aggregator, scalar } from "../../expressions/declaration.js";
import { exactly } from "../../expressions/parameters.js";

const BITMAP_BYTES = 4096;
const BITMAP_BITS = BigInt(8 * BITMAP_BYTES);
const FROM_BITMAPS = "FROM VALUES (X'03'), (X'06') AS t(bits)";

export const bitmapBucketNumber = scalar({
  name: "bitmap_bucket_number",
  doc: "The number of the bitmap in which a value has its bit.",
  examples: [["bitmap_bucket_number(40000)", "2"]],
  parameters: { value: LONG },
  returns: LONG,
  evaluate: (value: bigint) => (value > 0n ? 1n + (value - 1n) / BITMAP_BITS : value / BITMAP_BITS),
});

export const bitmapBitPosition = scalar({
  name: "bitmap_bit_position",
  doc: "The position of a value's bit inside its bitmap.",
  examples: [["bitmap_bit_position(40000)", "7231"]],
  parameters: { value: LONG },
  returns: LONG,
  evaluate: (value: bigint) => (value > 0n ? value - 1n : -value) % BITMAP_BITS,
});

export const bitmapCount = scalar({
  name: "bitmap_count",
  doc: "The number of bits that are set in a bitmap.",
  examples: [["bitmap_count(X'F001')", "5"]],
  parameters: { bitmap: exactly(BINARY) },
  returns: LONG,
  evaluate(bitmap: Uint8Array) {
    let count = 0;
    for (const byte of bitmap) {
      for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
    }
    return BigInt(count);
  },
});

/** An input that is too short counts as padded with zeros, and one that is too long is cut. */
function combining(
  initialByte: number,
  combine: (left: number, right: number) => number,
): Aggregator<Uint8Array> {
  const merge = (bitmap: Uint8Array, other: Uint8Array): Uint8Array => {
    for (let index = 0; index < BITMAP_BYTES; index++) {
      bitmap[index] = combine(bitmap[index], index < other.length ? other[index] : 0);
    }
    return bitmap;
  };
  return {
    returns: BINARY,
    nullable: false,
    initial: () => new Uint8Array(BITMAP_BYTES).fill(initialByte),
    update: merge,
    merge,
    result: (bitmap) => bitmap.slice(),
  };
}

const UNION = combining(0, (left, right) => left | right);

export const bitmapConstructAgg = aggregate({
  name: "bitmap_construct_agg",
  doc: "A bitmap with a bit set at each of the positions, which run from 0 to 32767.",
  examples: [["bitmap_count(bitmap_construct_agg(id % 5)) FROM range(20)", "5"]],
  parameters: { position: LONG },
  bind: (): Aggregator<Uint8Array> => ({
    ...UNION,
    update(bitmap, position: bigint) {
      if (position < 0n || position >= BITMAP_BITS) {
        throw new QueryError(
          "INVALID_BITMAP_POSITION",
          `A bitmap of ${BITMAP_BITS} bits has no position ${position}.`,
        );
      }
      const bit = Number(position);
      bitmap[bit >> 3] |= 1 << (bit & 7);
      return bitmap;
    },
  }),
});

export const bitmapOrAgg = aggregate({
  name: "bitmap_or_agg",
  doc: "The union of the bitmaps.",
  examples: [[`bitmap_count(bitmap_or_agg(bits)) ${FROM_BITMAPS}`, "3"]],
  parameters: { bitmap: exactly(BINARY) },
  bind: () => UNION,
});

export const bitmapAndAgg = aggregate({
  name: "bitmap_and_agg",
  doc: "The intersection of the bitmaps.",
  examples: [[`bitmap_count(bitmap_and_agg(bits)) ${FROM_BITMAPS}`, "1"]],
  parameters: { bitmap: exactly(BINARY) },
  bind: () => combining(0xff, (left, right) => left & right),
});
