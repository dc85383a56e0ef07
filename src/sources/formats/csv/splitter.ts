import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { Scratch } from "../../stores/scratch.js";
import {
  afterLineBreak,
  bytesBelow,
  bytesEqual,
  CARRIAGE_RETURN,
  endOfLine,
  firstFlagged,
  isLineBreak,
  LINE_FEED,
  repeated,
  SPACE,
  TAB,
} from "../text/characters.js";
import { decodeText, type Fallback } from "../text/encodings.js";
import { ABSENT, type Block, type Problem } from "../text/records.js";
import type { Dialect } from "./dialect.js";

/** The record goes on past the end of the block. */
export const UNFINISHED = -1;

const NONE = -1;
const ABOVE_LINE_BREAKS = repeated(CARRIAGE_RETURN + 1);

const valueMemory = new Scratch();

function byteOf(character: string): number {
  return character === "" ? NONE : character.charCodeAt(0);
}

/** Finds the fields of one record at a time. */
export class CsvSplitter {
  readonly separator: Uint8Array;
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
  /** Nothing but a quote keeps a field from being all the bytes up to the next separator. */
  readonly isSimple: boolean;

  // Of the last record.
  fieldCount = 0;
  /** Where its line break starts. */
  recordEnd = 0;
  /** Where its first field that has no slot and is not empty starts, or -1. */
  surplusStart = NONE;
  problem: Problem | null = null;

  // Of the last field.
  private fieldStart = 0;
  private fieldEnd = 0;

  constructor(readonly dialect: Dialect) {
    this.separator = encodeUtf8(dialect.separator);
    this.quote = byteOf(dialect.quote);
    this.escape = dialect.escape === dialect.quote ? NONE : byteOf(dialect.escape);
    this.comment = byteOf(dialect.comment);
    this.isSimple = this.separator.length === 1 && !dialect.trimsStart && !dialect.trimsEnd;
  }

  /** Must be called before a block is split. With a line break after it, no loop needs to look for its end. */
  prepare(block: Block): void {
    block.bytes[block.length] = LINE_FEED;
  }

  isComment({ bytes }: Block, start: number): boolean {
    return bytes[start] === this.comment;
  }

  afterComment(block: Block, start: number): number {
    return afterRecord(block, endOfLine(block.bytes, start, block.length));
  }

  /**
   * Puts the span of field `i` at `spans[base + 2 * slots[i]]`, unless that slot is negative.
   * Returns where the next record starts.
   */
  record(block: Block, start: number, slots: Int32Array, spans: Int32Array, base: number): number {
    const { bytes, view } = block;
    const { quote, isSimple } = this;
    const separator = this.separator[0];
    const separators = repeated(separator);
    const separatorLength = this.separator.length;
    this.problem = null;
    this.surplusStart = NONE;

    for (let field = 0, position = start; ; field++, position += separatorLength) {
      let fieldStart = position;
      let fieldEnd: number;
      let byte = bytes[position];
      if (isSimple && byte !== quote) {
        for (;;) {
          const word = view.getInt32(position, true);
          const flags = bytesEqual(word, separators) | bytesBelow(word, ABOVE_LINE_BREAKS);
          if (flags === 0) {
            position += 4;
            continue;
          }
          position += firstFlagged(flags);
          byte = bytes[position];
          if (byte === separator || isLineBreak(byte)) break;
          position++;
        }
        fieldEnd = position === fieldStart ? ABSENT : position;
      } else {
        position = this.field(block, position);
        if (position === UNFINISHED) return UNFINISHED;
        fieldStart = this.fieldStart;
        fieldEnd = this.fieldEnd;
        byte = bytes[position];
      }

      if (field < slots.length) {
        const slot = slots[field];
        if (slot >= 0) {
          spans[base + 2 * slot] = fieldStart;
          spans[base + 2 * slot + 1] = fieldEnd;
        }
      } else if (fieldEnd !== ABSENT && this.surplusStart === NONE) {
        this.surplusStart = fieldStart;
      }
      if (byte !== separator) {
        this.fieldCount = field + 1;
        this.recordEnd = position;
        return afterRecord(block, position);
      }
    }
  }

  /** Any field. Returns the position of the separator or the line break after it. */
  private field(block: Block, start: number): number {
    const { bytes } = block;
    const first = this.dialect.trimsStart ? this.afterBlanks(bytes, start) : start;
    if (bytes[first] === this.quote) {
      const end = this.quotedField(block, first);
      if (end !== undefined) return end;
    }
    let end = first;
    while (!this.endsField(bytes, end)) end++;
    let last = end;
    while (this.dialect.trimsEnd && last > first && isBlank(bytes[last - 1])) last--;
    this.fieldStart = first;
    this.fieldEnd = last === first ? ABSENT : last;
    return end;
  }

  /** Gives undefined, and notes a problem, if the quotes do not enclose the field. */
  private quotedField({ bytes, view, length, isLast }: Block, start: number): number | undefined {
    const { quote, escape } = this;
    const quotes = repeated(quote);
    const escapes = escape === NONE ? quotes : repeated(escape);
    let hasEscape = false;
    let position = start + 1;
    while (position < length) {
      const word = view.getInt32(position, true);
      const flags = bytesEqual(word, quotes) | bytesEqual(word, escapes);
      if (flags === 0) {
        position += 4;
        continue;
      }
      position += firstFlagged(flags);
      const isEscape =
        bytes[position + 1] === quote || (bytes[position] === escape && bytes[position + 1] === escape);
      if (!isEscape && bytes[position] === quote) break;
      hasEscape ||= isEscape;
      position += isEscape ? 2 : 1;
    }
    if (position >= length) {
      if (!isLast) return UNFINISHED;
      this.problem ??= { offset: start, reason: "This quote is never closed." };
      return undefined;
    }

    const end = this.afterBlanks(bytes, position + 1);
    if (end + this.separator.length > length && !isLast) return UNFINISHED;
    if (!this.endsField(bytes, end)) {
      const reason =
        "Text follows the quote that closes this field. If quotes are plain text here, set `quote` to ''.";
      this.problem ??= { offset: start, reason };
      return undefined;
    }
    const isOmitted = position === start + 1 && this.dialect.quotesAll;
    this.fieldStart = start + 1;
    this.fieldEnd = isOmitted ? ABSENT : hasEscape ? ~position : position;
    return end;
  }

  private afterBlanks(bytes: Uint8Array, start: number): number {
    let position = start;
    while (isBlank(bytes[position]) && !this.endsField(bytes, position)) position++;
    return position;
  }

  private endsField(bytes: Uint8Array, position: number): boolean {
    const { separator } = this;
    let matched = 0;
    while (matched < separator.length && bytes[position + matched] === separator[matched]) matched++;
    return matched === separator.length || isLineBreak(bytes[position]);
  }

  /** Whether the last record, which started here, holds only separators and blanks. */
  isEmpty({ bytes }: Block, start: number): boolean {
    let position = start;
    while (position < this.recordEnd) {
      if (this.endsField(bytes, position)) position += this.separator.length;
      else if (isBlank(bytes[position])) position++;
      else return false;
    }
    return true;
  }

  textOf({ bytes }: Block, start: number, end: number, fallback: Fallback): string | undefined {
    if (end >= 0) return decodeText(bytes, start, end, fallback);
    const value = valueMemory.take(~end - start);
    return decodeText(value, 0, this.unescape(bytes, start, ~end, value), fallback);
  }

  /** Gives the length of what it has written. */
  unescape(bytes: Uint8Array, start: number, end: number, target: Uint8Array): number {
    const { quote, escape } = this;
    let length = 0;
    for (let position = start; position < end; position++) {
      const byte = bytes[position];
      if ((byte === quote || byte === escape) && position + 1 < end) {
        const next = bytes[position + 1];
        if (next === quote || next === byte) position++;
      }
      target[length++] = bytes[position];
    }
    return length;
  }
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** A break at the very end of a block may be the first half of CRLF, or only the sentinel. */
function afterRecord({ bytes, length, isLast }: Block, end: number): number {
  if (end + 1 >= length) return isLast ? length : UNFINISHED;
  return afterLineBreak(bytes, end);
}
