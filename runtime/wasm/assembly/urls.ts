/** Finds a part of URLs of the form `scheme://name[:port][/path][?query][#fragment]`. See `pool-urls.ts`. */
const UNREAD: u32 = 0;
const ABSENT: u32 = 1;
const OFFSET_BITS: u32 = 15;

enum Part {
  Protocol,
  Authority,
  Host,
  Path,
  Query,
  File,
  Ref,
}

const HASH: u32 = 0x23;
const PERCENT: u32 = 0x25;
const HYPHEN: u32 = 0x2d;
const DOT: u32 = 0x2e;
const SLASH: u32 = 0x2f;
const COLON: u32 = 0x3a;
const QUESTION_MARK: u32 = 0x3f;
const COLON_AND_SLASHES: u32 = 0x2f2f3a;
const MOST_PORT_DIGITS: usize = 9;

/** The argument has 16 bytes that give the ordinary ASCII characters, a bit for each high nibble, and then the part. */
export function scan(
  text: usize,
  offsets: usize,
  count: usize,
  argument: usize,
  length: usize,
  answers: usize,
): void {
  const ordinary = v128.load(argument);
  const part = i32(load<u8>(argument + length - 1));
  for (let entry: usize = 0; entry < count; entry++) {
    const start = text + load<u32>(offsets + 4 * entry);
    const end = text + load<u32>(offsets + 4 * entry, 4);
    store<u32>(
      answers + 4 * entry,
      (end - start) >> OFFSET_BITS == 0 ? find(start, end, part, ordinary) : UNREAD,
    );
  }
}

function find(start: usize, end: usize, part: i32, ordinary: v128): u32 {
  let schemeEnd = start;
  while (schemeEnd < end && isLetter(load<u8>(schemeEnd))) schemeEnd++;
  if (schemeEnd < start + 2 || (load<u32>(schemeEnd) & 0xffffff) != COLON_AND_SLASHES) return UNREAD;
  const hostStart = schemeEnd + 3;
  const hostEnd = skipHostName(hostStart, end);
  if (hostEnd == 0) return UNREAD;

  let pathStart = hostEnd;
  if (byteAt(pathStart, end) == COLON) {
    do pathStart++;
    while (pathStart <= hostEnd + MOST_PORT_DIGITS && isDigit(byteAt(pathStart, end)));
  }
  const pathEnd = byteAt(pathStart, end) == SLASH ? skipComponent(pathStart, end, ordinary) : pathStart;
  let queryEnd = pathEnd;
  while (byteAt(queryEnd, end) == QUESTION_MARK) queryEnd = skipComponent(queryEnd + 1, end, ordinary);
  const readEnd = byteAt(queryEnd, end) == HASH ? skipComponent(queryEnd + 1, end, ordinary) : queryEnd;
  if (readEnd != end) return UNREAD;

  switch (part) {
    case Part.Protocol:
      return span(start, start, schemeEnd);
    case Part.Authority:
      return span(start, hostStart, pathStart);
    case Part.Host:
      return span(start, hostStart, hostEnd);
    case Part.Path:
      return span(start, pathStart, pathEnd);
    case Part.Query:
      return pathEnd == queryEnd ? ABSENT : span(start, pathEnd + 1, queryEnd);
    case Part.File:
      return span(start, pathStart, queryEnd);
    case Part.Ref:
      return queryEnd == end ? ABSENT : span(start, queryEnd + 1, end);
    default:
      return ABSENT;
  }
}

function span(url: usize, start: usize, end: usize): u32 {
  return (u32(start - url) << OFFSET_BITS) | u32(end - url);
}

/** Where labels between dots end, the last of which begins with a letter; or 0. */
function skipHostName(start: usize, end: usize): usize {
  let label = start;
  let place = start;
  for (; place < end; place++) {
    const byte: u32 = load<u8>(place);
    if (isLetter(byte) || isDigit(byte) || (byte == HYPHEN && place > label)) continue;
    if (byte != DOT || place == label || load<u8>(place - 1) == HYPHEN) break;
    label = place + 1;
  }
  return place > label && isLetter(load<u8>(label)) && load<u8>(place - 1) != HYPHEN ? place : 0;
}

/** Passes over escapes and ordinary characters. The spaces and controls beyond ASCII begin with C2, or E1 to E3. */
function skipComponent(start: usize, end: usize, ordinary: v128): usize {
  const bitOfNibble = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let place = start; place < end;) {
    const bytes = v128.load(place);
    const bits = v128.and(
      i8x16.swizzle(ordinary, v128.and(bytes, i8x16.splat(15))),
      i8x16.swizzle(bitOfNibble, i8x16.shr_u(bytes, 4)),
    );
    const doubtful = v128.or(
      i8x16.eq(bytes, i8x16.splat(i8(0xc2))),
      i8x16.le_u(i8x16.sub(bytes, i8x16.splat(i8(0xe1))), i8x16.splat(2)),
    );
    const stops =
      (i8x16.bitmask(i8x16.eq(bits, i8x16.splat(0))) & ~i8x16.bitmask(bytes)) | i8x16.bitmask(doubtful);
    place += ctz(stops | (1 << 16));
    if (stops == 0) continue;
    if (place >= end) break;
    const byte: u32 = load<u8>(place);
    const second: u32 = load<u8>(place + 1);
    const isEscape = byte == PERCENT && isHexDigit(second) && isHexDigit(byteAt(place + 2, end));
    const isOrdinary = byte >= 0xe1 && second > 0x81 && second != 0x9a;
    if (!isEscape && !isOrdinary) return place;
    place += 3;
  }
  return end;
}

function byteAt(place: usize, end: usize): u32 {
  return place < end ? load<u8>(place) : 0;
}

function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

function isHexDigit(byte: u32): bool {
  return isDigit(byte) || (byte | 0x20) - 0x61 < 6;
}
