/** Checks UTF-8 by the method of Keiser and Lemire: three nibbles of each pair of bytes each name the faults that they allow. */

const TOO_SHORT: u8 = 1;
const TOO_LONG: u8 = 2;
const OVERLONG_3: u8 = 4;
const TOO_LARGE: u8 = 8;
const SURROGATE: u8 = 16;
const OVERLONG_2: u8 = 32;
/** A lead of four bytes before 0x80 to 0x8F: overlong after 0xF0, and too large from 0xF5 on. */
const BAD_4: u8 = 64;
const TWO_TAILS: u8 = 128;
const ANY: u8 = TOO_SHORT | TOO_LONG | TWO_TAILS;
const LARGE: u8 = ANY | TOO_LARGE | BAD_4;
const TAIL: u8 = TOO_LONG | OVERLONG_2 | TWO_TAILS;

// prettier-ignore
const BY_FIRST_HIGH = memory.data<u8>([
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
  TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | BAD_4,
]);
// prettier-ignore
const BY_FIRST_LOW = memory.data<u8>([
  ANY | OVERLONG_2 | OVERLONG_3 | BAD_4, ANY | OVERLONG_2, ANY, ANY, ANY | TOO_LARGE,
  LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE | SURROGATE, LARGE, LARGE,
]);
// prettier-ignore
const BY_SECOND_HIGH = memory.data<u8>([
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  TAIL | OVERLONG_3 | BAD_4, TAIL | OVERLONG_3 | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
]);

/** Gives 0 for ASCII, 1 for other UTF-8 and 2 for anything else. It clears 4 bytes before the text and 32 after. */
export function classify(start: usize, end: usize): i32 {
  store<u32>(start - 4, 0);
  memory.fill(end, 0, 32);
  let highBits = i8x16.splat(0);
  for (let at = start; at < end; at += 32) {
    highBits = v128.or(highBits, v128.or(v128.load(at), v128.load(at, 16)));
  }
  if (i8x16.bitmask(highBits) == 0) return 0;

  const byFirstHigh = v128.load(BY_FIRST_HIGH);
  const byFirstLow = v128.load(BY_FIRST_LOW);
  const bySecondHigh = v128.load(BY_SECOND_HIGH);
  const nibble = i8x16.splat(15);
  const third = i8x16.splat(i8(0xe0 - 0x80));
  const fourth = i8x16.splat(i8(0xf0 - 0x80));
  const top = i8x16.splat(-128);
  let faults = i8x16.splat(0);
  for (let at = start; at <= end; at += 16) {
    const first = v128.load(at - 1);
    const pairFaults = v128.and(
      v128.and(
        i8x16.swizzle(byFirstHigh, v128.and(i16x8.shr_u(first, 4), nibble)),
        i8x16.swizzle(byFirstLow, v128.and(first, nibble)),
      ),
      i8x16.swizzle(bySecondHigh, v128.and(i16x8.shr_u(v128.load(at), 4), nibble)),
    );
    // Two tails in a row are right exactly where a lead of three or four bytes calls for them.
    const needsTail = v128.or(
      i8x16.sub_sat_u(v128.load(at - 2), third),
      i8x16.sub_sat_u(v128.load(at - 3), fourth),
    );
    faults = v128.or(faults, v128.xor(pairFaults, v128.and(needsTail, top)));
  }
  return v128.any_true(faults) ? 2 : 1;
}
