/**
 * Marks each of `count` strings that holds the needle, which is not empty. String `i` lies from `text + offsets[i]`
 * to `text + offsets[i + 1]`. The search runs over all of them as one, and tests 16 places at once for the needle's
 * first and last byte.
 */
export function scan(
  text: usize,
  offsets: usize,
  count: usize,
  needle: usize,
  length: usize,
  marks: usize,
): void {
  memory.fill(marks, 0, 4 * count);
  const firsts = i8x16.splat(load<i8>(needle));
  const lasts = i8x16.splat(load<i8>(needle + length - 1));
  const end = text + load<u32>(offsets + 4 * count);
  let entry: usize = 0;
  let place = text + load<u32>(offsets);
  while (place + length <= end) {
    const matches = v128.and(
      i8x16.eq(v128.load(place), firsts),
      i8x16.eq(v128.load(place + length - 1), lasts),
    );
    let next = place + 16;
    for (let candidates = i8x16.bitmask(matches); candidates != 0; candidates &= candidates - 1) {
      const start = place + ctz(candidates);
      if (start + length > end || !holds(start, needle, length)) continue;
      while (text + load<u32>(offsets + 4 * entry, 4) <= start) entry++;
      const entryEnd = text + load<u32>(offsets + 4 * entry, 4);
      if (start + length > entryEnd) continue;
      store<u32>(marks + 4 * entry, 1);
      next = entryEnd;
      break;
    }
    place = next;
  }
}

function holds(place: usize, needle: usize, length: usize): bool {
  for (let index: usize = 1; index + 1 < length; index++) {
    if (load<u8>(place + index) != load<u8>(needle + index)) return false;
  }
  return true;
}
