const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const ABSENT = -1;

let separator: i32 = 0;
let quote: i32 = 0;
let escape: i32 = 0;
let quotesAll: bool = false;
let fieldCount: i32 = 0;
let slots: usize = 0;
let width: i32 = 0;
let unusualStarts: usize = 0;
let headerLength: i32 = 0;
let headerStart: i32 = 0;
let next: i32 = 0;

/** A character that the dialect lacks is -1. */
export function setDialect(separatorByte: i32, quoteByte: i32, escapeByte: i32, isAllQuoted: bool): void {
  separator = separatorByte;
  quote = quoteByte;
  escape = escapeByte;
  quotesAll = isAllQuoted;
}

/** `slotsAt` holds, for each field, its place among the `wanted` columns, or -1. */
export function setColumns(fields: i32, slotsAt: usize, wanted: i32): void {
  fieldCount = fields;
  slots = slotsAt;
  width = wanted;
}

/** Records that may be no rows: those whose first byte is marked in a table, and those that look like the header. */
export function setUnusual(startsAt: usize, lengthOfHeader: i32, firstOfHeader: i32): void {
  unusualStarts = startsAt;
  headerLength = lengthOfHeader;
  headerStart = firstOfHeader;
}

/** Where the record starts at which `splitRecords` stopped. */
export function nextRecord(): i32 {
  return next;
}

/**
 * Writes the spans of up to `most` records that start from `start` to `stop`, and gives their number. It stops at a
 * record that is in any way unusual. Offset 0 is at the address `text`, and offset `end` holds a line break.
 */
export function splitRecords(text: usize, start: i32, stop: i32, end: i32, spans: usize, most: i32): i32 {
  const separators = i8x16.splat(<i8>separator);
  const quotes = i8x16.splat(<i8>quote);
  const escapes = i8x16.splat(<i8>escape);
  let count = 0;
  let row = spans;
  let recordStart = start;
  let fieldStart = start;
  let field = 0;
  let isQuoted = false;
  let hasEscape = false;
  let closer = -2;
  let base = start - 64;
  let marks: u64 = 0;
  while (true) {
    while (marks == 0) {
      base += 64;
      for (let part = 0; part < 64; part += 16) {
        const bytes = v128.load(text + base + part);
        const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
        const quoting = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, escapes));
        marks |=
          (<u64>i8x16.bitmask(v128.or(v128.or(breaks, quoting), i8x16.eq(bytes, separators)))) << (<u64>part);
      }
    }
    const place = base + <i32>ctz(marks);
    marks &= marks - 1;
    if (place + 1 >= end) break;
    const byte = <i32>load<u8>(text + place);
    if (isQuoted) {
      if (byte == escape) break;
      if (byte == quote) {
        isQuoted = false;
        closer = place;
      }
      continue;
    }
    if (byte != separator) {
      if (byte == quote && (place == fieldStart || place == closer + 1)) {
        isQuoted = true;
        hasEscape = place != fieldStart;
      }
      // A line feed after a carriage return lies before the next field.
      if ((byte != LINE_FEED && byte != CARRIAGE_RETURN) || place < fieldStart) continue;
    }

    const wasQuoted = closer > fieldStart;
    if (field == fieldCount || (wasQuoted && closer + 1 != place)) break;
    const slot = load<i32>(slots + 4 * field++);
    if (slot >= 0) {
      if (wasQuoted) {
        const isOmitted = quotesAll && closer == fieldStart + 1;
        setSpan(row, slot, fieldStart + 1, isOmitted ? ABSENT : hasEscape ? ~closer : closer);
      } else {
        setSpan(row, slot, fieldStart, place == fieldStart ? ABSENT : place);
      }
    }
    fieldStart = place + 1;
    if (byte == separator) continue;

    if (field != fieldCount || isUnusual(<i32>load<u8>(text + recordStart), place - recordStart)) break;
    setSpan(row, width, recordStart, place);
    if (byte == CARRIAGE_RETURN && load<u8>(text + fieldStart) == LINE_FEED) fieldStart++;
    recordStart = fieldStart;
    field = 0;
    row += 8 * (width + 1);
    if (++count == most || recordStart >= stop) break;
  }
  next = recordStart;
  return count;
}

function setSpan(row: usize, slot: i32, start: i32, end: i32): void {
  store<i32>(row + 8 * slot, start);
  store<i32>(row + 8 * slot, end, 4);
}

function isUnusual(first: i32, length: i32): bool {
  return load<u8>(unusualStarts + first) != 0 || (length == headerLength && first == headerStart);
}
