/** The sequences of a Zstandard block: each copies some literals, and then repeats earlier output. */
import { copyForward, copyMatch } from "./copy";
import { bitCountOf, buildStates, readShares, SHARES, STATE_BYTES, symbolCount, tableLog, topBits, windowAt } from "./entropy";

/** Each table follows the logarithm of its size, which is negative while there is none. */
const LITERAL_STATES = memory.data(8 + (8 << 9)) + 8;
const OFFSET_STATES = memory.data(8 + (8 << 8)) + 8;
const MATCH_STATES = memory.data(8 + (8 << 9)) + 8;

const LITERAL_EXTRA_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const OFFSET_EXTRA_BITS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const MATCH_EXTRA_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);

/** The tables that the format predefines: the logarithm of the size, the number of symbols, and their shares. */
const LITERAL_DEFAULTS = memory.data<i16>([
  6, 36, 4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const OFFSET_DEFAULTS = memory.data<i16>([
  5, 29, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const MATCH_DEFAULTS = memory.data<i16>([
  6, 53, 1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

const BASES = memory.data(4 * 53);
/** The last three distances, the latest first. */
const RECENT = memory.data(4 * 3);

enum Mode {
  Predefined,
  OneSymbol,
  Described,
  Repeated,
}

export function startFrame(): void {
  store<i32>(LITERAL_STATES - 8, -1);
  store<i32>(OFFSET_STATES - 8, -1);
  store<i32>(MATCH_STATES - 8, -1);
  store<u32>(RECENT, 1);
  store<u32>(RECENT, 4, 4);
  store<u32>(RECENT, 8, 8);
}

/** Reads the three tables. Returns where they end, or 0 if they are damaged. */
export function readTables(from: usize, end: usize): usize {
  const modes: i32 = load<u8>(from++);
  from = readTable(from, end, modes >> 6, LITERAL_STATES, LITERAL_DEFAULTS, 9, 36, LITERAL_EXTRA_BITS, 0);
  from = readTable(from, end, (modes >> 4) & 3, OFFSET_STATES, OFFSET_DEFAULTS, 8, 32, OFFSET_EXTRA_BITS, 1);
  return readTable(from, end, (modes >> 2) & 3, MATCH_STATES, MATCH_DEFAULTS, 9, 53, MATCH_EXTRA_BITS, 3);
}

function readTable(
  from: usize,
  end: usize,
  mode: Mode,
  table: usize,
  defaults: usize,
  maxLog: i32,
  symbols: i32,
  extraBits: usize,
  leastValue: u32,
): usize {
  if (from == 0 || from >= end) return 0;
  if (mode == Mode.Repeated) return load<i32>(table - 8) < 0 ? 0 : from;
  let log = 0;
  if (mode == Mode.OneSymbol) {
    if (i32(load<u8>(from)) >= symbols) return 0;
    store<u64>(table, load<u8>(from++));
  } else if (mode == Mode.Predefined) {
    log = load<i16>(defaults);
    buildStates(table, defaults + 4, load<i16>(defaults, 2), log);
  } else {
    from = readShares(from, end, maxLog, symbols);
    if (from == 0) return 0;
    log = tableLog;
    buildStates(table, SHARES, symbolCount, log);
  }
  store<i32>(table - 8, log);

  // Each symbol's values start where those of the one before end.
  for (let symbol = 0, base = leastValue; symbol < symbols; symbol++) {
    store<u32>(BASES + 4 * symbol, base);
    base += 1 << i32(load<u8>(extraBits + symbol));
  }
  for (let entry = table; entry < table + (STATE_BYTES << log); entry += STATE_BYTES) {
    const symbol = load<u32>(entry);
    store<u32>(entry, load<u32>(BASES + 4 * symbol));
    store<u8>(entry, load<u8>(extraBits + symbol), 6);
  }
  return from;
}

@inline
function stateAfter(table: usize, entry: usize, window: u64): usize {
  return table + STATE_BYTES * (u32(load<u16>(entry, 4)) + topBits(window, load<u8>(entry, 7)));
}

/** Runs the sequences, and copies the literals that are left. Returns where the output ends, or 0. */
export function runSequences(
  count: i32,
  stream: usize,
  streamEnd: usize,
  literals: usize,
  literalsEnd: usize,
  frame: usize,
  to: usize,
  outputEnd: usize,
): usize {
  const literalLog = load<i32>(LITERAL_STATES - 8);
  const offsetLog = load<i32>(OFFSET_STATES - 8);
  const matchLog = load<i32>(MATCH_STATES - 8);
  let position = count == 0 ? 0 : bitCountOf(stream, streamEnd);
  let window = windowAt(stream, position);
  let literalState = LITERAL_STATES + STATE_BYTES * topBits(window, literalLog);
  let offsetState = OFFSET_STATES + STATE_BYTES * topBits(window << literalLog, offsetLog);
  let matchState = MATCH_STATES + STATE_BYTES * topBits(window << (literalLog + offsetLog), matchLog);
  if (count > 0) position -= literalLog + offsetLog + matchLog;

  while (count-- > 0) {
    if (position < 0) return 0;
    window = windowAt(stream, position);
    const offsetBits: i32 = load<u8>(offsetState, 6);
    const matchBits: i32 = load<u8>(matchState, 6);
    const offset = load<u32>(offsetState) + topBits(window, offsetBits);
    const matchLength: usize = load<u32>(matchState) + topBits(window << offsetBits, matchBits);
    position -= offsetBits + matchBits;

    window = windowAt(stream, position);
    let used: i32 = load<u8>(literalState, 6);
    const literalLength: usize = load<u32>(literalState) + topBits(window, used);
    if (count > 0) {
      const afterLiteral = used + i32(load<u8>(literalState, 7));
      const afterMatch = afterLiteral + i32(load<u8>(matchState, 7));
      literalState = stateAfter(LITERAL_STATES, literalState, window << used);
      matchState = stateAfter(MATCH_STATES, matchState, window << afterLiteral);
      used = afterMatch + i32(load<u8>(offsetState, 7));
      offsetState = stateAfter(OFFSET_STATES, offsetState, window << afterMatch);
    }
    position -= used;

    const distance = distanceOf(offset, literalLength == 0);
    if (literalLength > literalsEnd - literals || literalLength + matchLength > outputEnd - to) return 0;
    copyForward(to, literals, literalLength);
    literals += literalLength;
    to += literalLength;
    if (distance - 1 >= to - frame) return 0;
    copyMatch(to, distance, matchLength);
    to += matchLength;
  }
  const left = literalsEnd - literals;
  if (position != 0 || left > outputEnd - to) return 0;
  memory.copy(to, literals, left);
  return to + left;
}

/** Offsets up to 3 stand for recent distances. */
@inline
function distanceOf(offset: u32, lacksLiterals: bool): usize {
  const latest = load<u32>(RECENT);
  let distance = offset - 3;
  let rank: u32 = 2;
  if (offset <= 3) {
    rank = offset - 1 + u32(lacksLiterals);
    distance = rank == 3 ? latest - 1 : load<u32>(RECENT + 4 * rank);
  }
  if (rank >= 2) store<u32>(RECENT, load<u32>(RECENT, 4), 8);
  if (rank >= 1) store<u32>(RECENT, latest, 4);
  store<u32>(RECENT, distance);
  return distance;
}
