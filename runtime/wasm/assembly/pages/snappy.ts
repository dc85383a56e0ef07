import { copyForward, copyMatch } from "./copy";

/** The length of a longer literal follows its tag. */
const MAX_SHORT_LITERAL: usize = 60;
const MAX_QUICK_LENGTH: usize = 32;

/** Decodes the elements of a Snappy block, and tells whether they fill the output exactly. */
export function unsnappy(from: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  let to = output;
  while (from < inputEnd && to < outputEnd) {
    // Literals and copies alternate at random, so the usual ones are told apart without a branch.
    const tag: usize = load<u8>(from);
    const trailer: usize = load<u32>(from, 1);
    const kind = tag & 3;
    let length = select<usize>(((tag >> 2) & 7) + 4, (tag >> 2) + 1, kind == 1);
    const near = select<usize>(((tag & 0xe0) << 3) | (trailer & 0xff), trailer & 0xffff, kind == 1);
    const reach = select<usize>(near, length, kind);
    if (i32(length <= MAX_QUICK_LENGTH) & i32(kind != 3) & i32(reach >= length) & i32(reach <= to - output)) {
      const source = select<usize>(to - near, from + 1, kind);
      const second = v128.load(source, 16);
      v128.store(to, v128.load(source));
      v128.store(to, second, 16);
      from += select<usize>(kind + 1, (tag >> 2) + 2, kind);
    } else if (kind == 0) {
      from++;
      if (length > MAX_SHORT_LITERAL) {
        const lengthBytes = length - MAX_SHORT_LITERAL;
        length = (trailer & (u32.MAX_VALUE >> u32(32 - 8 * lengthBytes))) + 1;
        from += lengthBytes;
      }
      if (length == 0 || from > inputEnd || length > inputEnd - from || length > outputEnd - to) return false;
      copyForward(to, from, length);
      from += length;
    } else {
      const distance = kind == 3 ? trailer : near;
      if (distance == 0 || distance > to - output || length > outputEnd - to) return false;
      copyMatch(to, distance, length);
      from += kind == 3 ? 5 : kind + 1;
    }
    to += length;
  }
  return from == inputEnd && to == outputEnd;
}
