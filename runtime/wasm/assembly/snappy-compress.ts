const TABLE_BITS = 14;
/** The last bytes of a block are not searched, so that whole words can be read. */
const MARGIN: usize = 16;

/**
 * Writes a block of at most 64 KB as Snappy elements, and gives their length. `table` is room for 2^14 16-bit places:
 * where each hash of four bytes was last seen.
 */
export function compressBlock(input: usize, length: usize, output: usize, table: usize): usize {
  memory.fill(table, 0, 2 << TABLE_BITS);
  const end = input + length;
  let to = output;
  let pending = input;
  let place = input + 1;
  // The longer nothing matches, the longer the strides.
  let misses: usize = 32;
  while (place + MARGIN <= end) {
    const word = load<u32>(place);
    const slot = slotOf(table, word);
    const earlier = input + load<u16>(slot);
    store<u16>(slot, place - input);
    if (load<u32>(earlier) != word) {
      place += misses++ >> 5;
      continue;
    }
    if (place > pending) to = writeLiteral(to, pending, place - pending);
    const matched = matchLength(earlier, place, end);
    to = writeCopy(to, place - earlier, matched);
    place += matched;
    pending = place;
    misses = 32;
    store<u16>(slotOf(table, load<u32>(place - 1)), place - 1 - input);
  }
  if (end > pending) to = writeLiteral(to, pending, end - pending);
  return to - output;
}

function slotOf(table: usize, word: u32): usize {
  return table + (((word * 0x1e35a7bd) >>> (32 - TABLE_BITS)) << 1);
}

function matchLength(earlier: usize, place: usize, end: usize): usize {
  const most = end - place;
  let length: usize = 4;
  while (length < most) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(earlier + length), v128.load(place + length)));
    if (differences != 0) return min(most, length + ctz(differences));
    length += 16;
  }
  return most;
}

function writeLiteral(to: usize, from: usize, length: usize): usize {
  let start = to + 1;
  if (length <= 60) {
    store<u8>(to, (length - 1) << 2);
  } else {
    store<u32>(to, (61 << 2) | ((length - 1) << 8));
    start = to + 3;
  }
  for (let done: usize = 0; done < length; done += 16) v128.store(start + done, v128.load(from + done));
  return start + length;
}

function writeCopy(to: usize, distance: usize, length: usize): usize {
  if (length < 12 && distance < 2048) {
    store<u16>(to, 1 | ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8));
    return to + 2;
  }
  let next = to;
  let left = length;
  while (left > 0) {
    const part = min<usize>(left, 64);
    store<u32>(next, 2 | ((part - 1) << 2) | (distance << 8));
    next += 3;
    left -= part;
  }
  return next;
}
