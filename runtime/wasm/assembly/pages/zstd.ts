/** Zstandard's frames and blocks (RFC 8878), without dictionaries. Checksums are not verified. */
import { bitCountOf, decodeFourStreams, decodeStream, readCodes } from "./entropy";
import { readTables, runSequences, startFrame } from "./sequences";

const FRAME_MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE_MAGIC: u32 = 0x184d2a50;
const MAX_BLOCK_BYTES: usize = 1 << 17;

/** Of a block, and of its literals. Only literals can be `Recoded`, with the code of the block before. */
enum Coding {
  Raw,
  OneByte,
  Compressed,
  Recoded,
}

let hasCodes = false;
let literalsStart: usize = 0;
let literalsEnd: usize = 0;

/** Tells whether the frames fill the output exactly. `spare` has room for the literals of one block. */
export function unzstd(from: usize, end: usize, to: usize, outputEnd: usize, spare: usize): bool {
  while (from + 8 <= end) {
    const magic = load<u32>(from);
    if ((magic & ~15) == SKIPPABLE_MAGIC) {
      if (load<u32>(from, 4) > end - from - 8) return false;
      from += 8 + load<u32>(from, 4);
      continue;
    }
    const descriptor: u32 = load<u8>(from, 4);
    const isOneSegment = (descriptor >> 5) & 1;
    from += 6 - isOneSegment;
    const dictionaryBytes: u32 = (1 << (descriptor & 3)) >> 1;
    const dictionary = load<u64>(from) & ((u64(1) << (8 * dictionaryBytes)) - 1);
    if (magic != FRAME_MAGIC || dictionary != 0) return false;
    from += dictionaryBytes + (descriptor < 64 ? isOneSegment : 1 << (descriptor >> 6));

    const frame = to;
    hasCodes = false;
    startFrame();
    for (let isLast = false; !isLast;) {
      const header = load<u32>(from) & 0xffffff;
      const coding: Coding = (header >> 1) & 3;
      const length: usize = header >> 3;
      const start = from + 3;
      isLast = (header & 1) == 1;
      from = start + (coding == Coding.OneByte ? 1 : length);
      if (from > end || coding == Coding.Recoded) return false;
      if (coding == Coding.Compressed) {
        to = decodeBlock(start, from, frame, to, outputEnd, spare);
        if (to == 0) return false;
        continue;
      }
      if (length > outputEnd - to) return false;
      if (coding == Coding.Raw) memory.copy(to, start, length);
      else memory.fill(to, load<u8>(start), length);
      to += length;
    }
    from += descriptor & 4;
  }
  return from == end && to == outputEnd;
}

/** Returns where its output ends, or 0 if it is damaged. */
function decodeBlock(
  from: usize,
  end: usize,
  frame: usize,
  to: usize,
  outputEnd: usize,
  spare: usize,
): usize {
  from = readLiterals(from, end, spare);
  if (from == 0 || from >= end) return 0;
  let count: i32 = load<u8>(from++);
  if (count == 255) {
    count = i32(load<u16>(from)) + 0x7f00;
    from += 2;
  } else if (count >= 128) {
    count = ((count - 128) << 8) + i32(load<u8>(from++));
  }
  if (count > 0) from = readTables(from, end);
  return from == 0 ? 0 : runSequences(count, from, end, literalsStart, literalsEnd, frame, to, outputEnd);
}

/** Returns where the section ends, or 0 if it is damaged. */
function readLiterals(from: usize, end: usize, spare: usize): usize {
  const header = load<u64>(from);
  const coding: Coding = i32(header) & 3;
  const format = (u32(header) >> 2) & 3;
  if (coding == Coding.Raw || coding == Coding.OneByte) {
    const headerBytes: u32 = format & 1 ? 2 + (format >> 1) : 1;
    const length: usize = (u32(header) & ((1 << (8 * headerBytes)) - 1)) >> (format & 1 ? 4 : 3);
    if (length > MAX_BLOCK_BYTES) return 0;
    from += headerBytes;
    literalsStart = coding == Coding.Raw ? from : spare;
    literalsEnd = literalsStart + length;
    if (coding == Coding.Raw) return literalsEnd;
    memory.fill(spare, load<u8>(from), length);
    return from + 1;
  }

  const lengthBits: u32 = format < 2 ? 10 : 6 + 4 * format;
  const mask: u32 = (1 << lengthBits) - 1;
  const length: usize = u32(header >> 4) & mask;
  from += (4 + 2 * lengthBits) >> 3;
  const next = from + (u32(header >> (4 + lengthBits)) & mask);
  if (length > MAX_BLOCK_BYTES || next > end) return 0;
  if (coding == Coding.Compressed) {
    from = readCodes(from, next);
    hasCodes = from != 0;
  }
  if (!hasCodes) return 0;
  literalsStart = spare;
  literalsEnd = spare + length;
  const isSound =
    format == 0
      ? decodeStream(from, bitCountOf(from, next), spare, literalsEnd)
      : decodeFourStreams(from, next, spare, length);
  return isSound ? next : 0;
}
