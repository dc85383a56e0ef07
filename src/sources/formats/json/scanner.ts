import { MAX_JSON_DEPTH } from "../../../../runtime/scalars/formats/json-parse.js";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import {
  BACKSLASH,
  bytesBelow,
  bytesEqual,
  COLON,
  COMMA,
  firstFlagged,
  isLineBreak,
  LOWER_CASE,
  MINUS,
  PLUS,
  POINT,
  QUOTE,
  repeated,
  SPACE,
  TAB,
  ZERO,
} from "../text/characters.js";
import type { Block } from "../text/records.js";
import { ESCAPED_BYTES, HEX_VALUES, LETTER_U } from "./escapes.js";

export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;

const QUOTES = repeated(QUOTE);
const BACKSLASHES = repeated(BACKSLASH);
const SPACES = repeated(SPACE);
const LETTER_E = 0x65;
const WORDS = ["true", "false", "null", "NaN", "Infinity"].map(encodeUtf8);

export function isWhitespace(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB || isLineBreak(byte));
}

/**
 * Checks JSON and finds where its parts end, without making anything. Each method takes the position where
 * a part starts and returns the one after it, or the complement (`~`) of the position of a mistake.
 */
export class JsonScanner {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** Of the last string. */
  hasEscape = false;

  constructor(block: Block) {
    this.bytes = block.bytes;
    this.view = block.view;
    // A zero is a mistake wherever it stands, so no loop needs to look for the end.
    block.bytes[block.length] = 0;
  }

  whitespace(start: number): number {
    let position = start;
    while (isWhitespace(this.bytes[position])) position++;
    return position;
  }

  string(start: number): number {
    const { bytes, view } = this;
    this.hasEscape = false;
    for (let position = start + 1; ;) {
      const word = view.getInt32(position, true);
      const flags = bytesEqual(word, QUOTES) | bytesEqual(word, BACKSLASHES) | bytesBelow(word, SPACES);
      if (flags === 0) {
        position += 4;
        continue;
      }
      position += firstFlagged(flags);
      if (bytes[position] === QUOTE) return position + 1;
      if (bytes[position] !== BACKSLASH) return ~position;
      this.hasEscape = true;
      position = this.escape(position + 1);
      if (position < 0) return position;
    }
  }

  private escape(start: number): number {
    if (this.bytes[start] !== LETTER_U) return ESCAPED_BYTES[this.bytes[start]] !== 0 ? start + 1 : ~start;
    for (let position = start + 1; position < start + 5; position++) {
      if (HEX_VALUES[this.bytes[position]] < 0) return ~position;
    }
    return start + 5;
  }

  /** A number or a word. */
  scalar(start: number): number {
    const { bytes } = this;
    let position = bytes[start] === MINUS ? start + 1 : start;
    if (bytes[position] > ZERO + 9) return this.word(position, position > start);
    position = bytes[position] === ZERO ? position + 1 : this.digits(position);
    if (position >= 0 && bytes[position] === POINT) position = this.digits(position + 1);
    if (position < 0 || (bytes[position] | LOWER_CASE) !== LETTER_E) return position;
    return this.digits(
      bytes[position + 1] === PLUS || bytes[position + 1] === MINUS ? position + 2 : position + 1,
    );
  }

  private digits(start: number): number {
    const { bytes } = this;
    let position = start;
    while ((bytes[position] - ZERO) >>> 0 <= 9) position++;
    return position > start ? position : ~start;
  }

  private word(start: number, isNegative: boolean): number {
    const { bytes } = this;
    for (let index = isNegative ? WORDS.length - 1 : 0; index < WORDS.length; index++) {
      const word = WORDS[index];
      if (word[0] !== bytes[start]) continue;
      for (let at = 1; at < word.length; at++) {
        if (bytes[start + at] !== word[at]) return ~(start + at);
      }
      return start + word.length;
    }
    return ~start;
  }

  /** The colon after a key, with the white space around it. */
  colon(start: number): number {
    const position = this.whitespace(start);
    return this.bytes[position] === COLON ? this.whitespace(position + 1) : ~position;
  }

  value(start: number, depth: number): number {
    const first = this.bytes[start];
    if (first === QUOTE) return this.string(start);
    if (first !== OPEN_BRACE && first !== OPEN_BRACKET) return this.scalar(start);
    return depth < MAX_JSON_DEPTH ? this.container(start, first === OPEN_BRACE, depth) : ~start;
  }

  private container(start: number, isObject: boolean, depth: number): number {
    const { bytes } = this;
    const closer = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
    let position = this.whitespace(start + 1);
    if (bytes[position] === closer) return position + 1;
    for (;;) {
      if (isObject) {
        position = bytes[position] === QUOTE ? this.string(position) : ~position;
        if (position >= 0) position = this.colon(position);
      }
      if (position >= 0) position = this.value(position, depth + 1);
      if (position < 0) return position;
      position = this.whitespace(position);
      if (bytes[position] === closer) return position + 1;
      if (bytes[position] !== COMMA) return ~position;
      position = this.whitespace(position + 1);
    }
  }
}
