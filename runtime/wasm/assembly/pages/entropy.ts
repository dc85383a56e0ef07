/** Zstandard's two entropy codes, as RFC 8878 describes them. Their streams are read from the last bit to the first. */

/** A state of a finite-state table: its value (4 bytes), the base of the next state (2), the value's extra bits, and the next state's. */
export const STATE_BYTES: usize = 8;
/** The share of each symbol among a table's states, as 16-bit numbers. -1 stands for less than one state. */
export const SHARES = memory.data(2 * 256);
const NEXT_STATES = memory.data(2 * 256);

const MAX_CODE_BITS = 11;
/** For each run of `MAX_CODE_BITS` bits: the length of the code that starts it, and then its symbol. */
const CODES = memory.data(2 << MAX_CODE_BITS);
const WEIGHTS = memory.data(260);
const MAX_WEIGHT_LOG = 6;
const WEIGHT_STATES = memory.data(8 << MAX_WEIGHT_LOG);

/** How many bits a stream has below its end mark; negative if it lacks one. */
export function bitCountOf(start: usize, end: usize): i32 {
  if (end <= start || load<u8>(end - 1) == 0) return -1;
  return 8 * i32(end - 1 - start) + 31 - clz<i32>(load<u8>(end - 1));
}

/** At least 56 bits from below this position, at the top of a word. */
@inline
export function windowAt(stream: usize, position: i32): u64 {
  return load<u64>(stream + (position >> 3) - 7) << u64(8 - (position & 7));
}

@inline
export function topBits(window: u64, count: i32): u32 {
  return u32((window >> 1) >> u64(63 - count));
}

/** Set by `readShares`. */
export let tableLog = 0;
export let symbolCount = 0;

/** Reads the description of a table into `SHARES`. Returns where it ends, or 0 if it is damaged. */
export function readShares(from: usize, end: usize, maxLog: i32, maxSymbols: i32): usize {
  tableLog = (load<u8>(from) & 15) + 5;
  if (tableLog > maxLog) return 0;
  memory.fill(SHARES, 0, 2 * maxSymbols);
  let position = 4;
  let symbol = 0;
  for (let left = 1 << tableLog; left > 0; ) {
    if (symbol >= maxSymbols || from + (position >> 3) >= end) return 0;
    const width = 32 - clz(left + 1);
    const half = 1 << (width - 1);
    const shortValues = 2 * half - 2 - left;
    let value = (load<i32>(from + (position >> 3)) >> (position & 7)) & (2 * half - 1);
    if ((value & (half - 1)) < shortValues) {
      value &= half - 1;
      position += width - 1;
    } else {
      if (value >= half) value -= shortValues;
      position += width;
    }
    store<i16>(SHARES + 2 * symbol++, value - 1);
    left -= abs(value - 1);
    for (let zeros = value == 1 ? 3 : 0; zeros == 3 && symbol < maxSymbols; position += 2) {
      zeros = (load<i32>(from + (position >> 3)) >> (position & 7)) & 3;
      symbol += zeros;
    }
  }
  symbolCount = symbol;
  const next = from + ((position + 7) >> 3);
  return next <= end ? next : 0;
}

/** Fills a table from shares that add up to its size. The value of each state is its symbol. */
export function buildStates(table: usize, shares: usize, symbols: i32, log: i32): void {
  const size = 1 << log;
  let rareStart = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const share: i32 = load<i16>(shares + 2 * symbol);
    if (share < 0) store<u32>(table + STATE_BYTES * --rareStart, symbol);
    store<u16>(NEXT_STATES + 2 * symbol, abs(share));
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, state = 0; symbol < symbols; symbol++) {
    for (let left: i32 = load<i16>(shares + 2 * symbol); left > 0; left--) {
      store<u32>(table + STATE_BYTES * state, symbol);
      do state = (state + step) & (size - 1);
      while (state >= rareStart);
    }
  }
  for (let entry = table; entry < table + STATE_BYTES * size; entry += STATE_BYTES) {
    const counter = NEXT_STATES + 2 * load<u32>(entry);
    const next: i32 = load<u16>(counter);
    store<u16>(counter, next + 1);
    const bits = log - 31 + clz(next);
    store<u16>(entry, (next << bits) - size, 4);
    store<u8>(entry, bits, 7);
  }
}

/** Reads the description of a Huffman code. Returns where it ends, or 0 if it is damaged. */
export function readCodes(from: usize, end: usize): usize {
  const header: i32 = load<u8>(from++);
  let count = header - 127;
  const next = from + (count > 0 ? (count + 1) >> 1 : header);
  if (next > end) return 0;
  for (let index = 0; index < count; index++) {
    store<u8>(WEIGHTS + index, (i32(load<u8>(from + (index >> 1))) >> (index & 1 ? 0 : 4)) & 15);
  }
  if (count <= 0) count = readCodedWeights(from, next);
  return count > 0 && buildCodes(count) ? next : 0;
}

/** Two states take turns until the bits run out. Returns the number of weights, or 0. */
function readCodedWeights(from: usize, end: usize): i32 {
  const stream = readShares(from, end, MAX_WEIGHT_LOG, MAX_CODE_BITS + 2);
  if (stream == 0) return 0;
  buildStates(WEIGHT_STATES, SHARES, symbolCount, tableLog);
  let position = bitCountOf(stream, end) - 2 * tableLog;
  if (position < 0) return 0;
  let state = topBits(windowAt(stream, position + 2 * tableLog), tableLog);
  let other = topBits(windowAt(stream, position + tableLog), tableLog);
  for (let count = 0; count < 255; ) {
    const entry = WEIGHT_STATES + STATE_BYTES * state;
    store<u8>(WEIGHTS + count++, load<u8>(entry));
    if (position < 0) return count;
    const bits: i32 = load<u8>(entry, 7);
    state = other;
    other = u32(load<u16>(entry, 4)) + topBits(windowAt(stream, position), bits);
    position -= bits;
  }
  return 0;
}

/** The last symbol's weight is whatever completes a power of two. */
function buildCodes(count: i32): bool {
  let total = 0;
  for (let symbol = 0; symbol < count; symbol++) total += (1 << i32(load<u8>(WEIGHTS + symbol))) >> 1;
  const longest = 32 - clz(total);
  const rest = (1 << longest) - total;
  if (total == 0 || longest > MAX_CODE_BITS || popcnt(rest) != 1) return false;
  store<u8>(WEIGHTS + count, 32 - clz(rest));
  let entry = CODES;
  for (let weight = 1; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol = 0; symbol <= count; symbol++) {
      if (i32(load<u8>(WEIGHTS + symbol)) != weight) continue;
      for (const last = entry + (2 << (MAX_CODE_BITS - length)); entry < last; entry += 2) {
        store<u16>(entry, (symbol << 8) | length);
      }
    }
  }
  return true;
}

const SYMBOLS_PER_WINDOW: usize = 5;

@inline
function decodeSymbol(window: u64, to: usize): i32 {
  const entry = usize(window >> (64 - MAX_CODE_BITS)) << 1;
  store<u8>(to, load<u8>(entry, CODES + 1));
  return load<u8>(entry, CODES);
}

/** Returns the position after the symbols. */
@inline
function decodeWindow(stream: usize, position: i32, to: usize): i32 {
  const window = windowAt(stream, position);
  let used = decodeSymbol(window, to);
  used += decodeSymbol(window << used, to + 1);
  used += decodeSymbol(window << used, to + 2);
  used += decodeSymbol(window << used, to + 3);
  used += decodeSymbol(window << used, to + 4);
  return position - used;
}

/** Decodes the rest of a stream, and tells whether that takes exactly its bits. */
export function decodeStream(stream: usize, position: i32, to: usize, end: usize): bool {
  while (to < end && position > 0) position -= decodeSymbol(windowAt(stream, position), to++);
  return to == end && position == 0;
}

/** The streams are decoded side by side, since each symbol of one has to wait for the symbol before. */
export function decodeFourStreams(from: usize, end: usize, to: usize, length: usize): bool {
  const first = from + 6;
  const second = first + load<u16>(from);
  const third = second + load<u16>(from, 2);
  const fourth = third + load<u16>(from, 4);
  const share = (length + 3) >> 2;
  if (fourth >= end || share * 3 > length) return false;
  let inFirst = bitCountOf(first, second);
  let inSecond = bitCountOf(second, third);
  let inThird = bitCountOf(third, fourth);
  let inFourth = bitCountOf(fourth, end);
  let at = to;
  const limit = to + length - 3 * share;
  for (; at + SYMBOLS_PER_WINDOW <= limit && (inFirst | inSecond | inThird | inFourth) >= 0; at += SYMBOLS_PER_WINDOW) {
    inFirst = decodeWindow(first, inFirst, at);
    inSecond = decodeWindow(second, inSecond, at + share);
    inThird = decodeWindow(third, inThird, at + 2 * share);
    inFourth = decodeWindow(fourth, inFourth, at + 3 * share);
  }
  return (
    decodeStream(first, inFirst, at, to + share) &&
    decodeStream(second, inSecond, at + share, to + 2 * share) &&
    decodeStream(third, inThird, at + 2 * share, to + 3 * share) &&
    decodeStream(fourth, inFourth, at + 3 * share, to + length)
  );
}
