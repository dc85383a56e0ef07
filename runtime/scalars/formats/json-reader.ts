/** Walks JSON in UTF-8 without building a tree, in the lenient dialects that Spark's functions accept. */
import { decodeUtf8, encodeUtf8, encodeUtf8Into } from "../../utf8.js";
import {
  APOSTROPHE,
  ARRAY,
  BACKSLASH,
  COLON,
  COMMA,
  END_OF_TEXT,
  isDigit,
  LETTER_E,
  LETTER_F,
  LETTER_T,
  LINE_FEED,
  LOWER_CASE_BIT,
  MINUS,
  NULL_WORD,
  OBJECT,
  PLUS,
  POINT,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  STAR,
  TAB,
  TO_CLOSING,
  ZERO,
} from "./json-bytes.js";
import { JsonNumber } from "./json-parse.js";

interface JsonDialect {
  readonly singleQuotes?: boolean;
  readonly controlCharacters?: boolean;
  readonly comments?: boolean;
  readonly unquotedNames?: boolean;
  readonly leadingZeros?: boolean;
  readonly anyEscape?: boolean;
  readonly nonFiniteNumbers?: boolean;
}

export type JsonScalar = null | boolean | string | JsonNumber;

const MAX_DEPTH = 1000;
const [TRUE, FALSE, NULL] = ["true", "false", "null"].map(encodeUtf8);
const NON_FINITE = /^(NaN|[+-]?Infinity|[+-]INF)/;
const ESCAPE = /^\\(u[\da-fA-F]{4}|["\\/bfnrt])/;
const ESCAPED: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** Made once: bad documents can be common, and capturing a stack costs more than reading one. */
const MALFORMED = new SyntaxError("Malformed JSON");

const scratch = new Uint8Array(1 << 14);

const NAME_PUNCTUATION = Array.from("@#*+-", (character) => character.charCodeAt(0));

/** Whether the byte may stand in a name without quotes. */
function isNameByte(byte: number): boolean {
  return isWordByte(byte) || NAME_PUNCTUATION.includes(byte);
}

function isWordByte(byte: number): boolean {
  return byte >= 0x80 || (byte > SPACE && /[\w$]/.test(String.fromCharCode(byte)));
}

function unescaped(_match: string, escape: string): string {
  return escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPED[escape] ?? escape);
}

/**
 * The members of an object or an array are visited by
 * `for (let more = reader.enter(); more; more = reader.advance(OBJECT))`, consuming each in the body.
 */
export class JsonReader {
  private bytes: Uint8Array = scratch;
  private position = 0;
  private end = 0;
  private depth = 0;
  /** The contents of the string or name that was passed last. */
  private textStart = 0;
  private textEnd = 0;
  private hasEscape = false;

  constructor(private readonly dialect: JsonDialect) {}

  /** What `visit` makes of a text, or undefined if the part that it reads is malformed. */
  read<Result>(text: string, visit: (reader: this) => Result): Result | undefined {
    if (text.length * 3 <= scratch.length) {
      return this.readBytes(scratch, 0, encodeUtf8Into(text, scratch, 0), visit);
    }
    const bytes = encodeUtf8(text);
    return this.readBytes(bytes, 0, bytes.length, visit);
  }

  readBytes<Result>(
    bytes: Uint8Array,
    start: number,
    end: number,
    visit: (reader: this) => Result,
  ): Result | undefined {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
    this.depth = 0;
    try {
      return visit(this);
    } catch (error) {
      if (error === MALFORMED) return undefined;
      throw error;
    }
  }

  /** The first byte of the next token. */
  peek(): number {
    const byte = this.at(this.position);
    return byte > SLASH || byte === QUOTE || byte === COMMA ? byte : this.peekPastBlanks();
  }

  atString(): boolean {
    const byte = this.peek();
    return byte === QUOTE || (byte === APOSTROPHE && this.dialect.singleQuotes === true);
  }

  /** Steps into the object or array that `peek` has shown, and tells whether it has a member. */
  enter(): boolean {
    const closing = this.bytes[this.position++] + TO_CLOSING;
    if (++this.depth > MAX_DEPTH) throw MALFORMED;
    if (this.peek() !== closing) return true;
    this.position++;
    this.depth--;
    return false;
  }

  /** Steps to the next member of an OBJECT or an ARRAY, or out of it. */
  advance(container: number): boolean {
    const byte = this.peek();
    this.position++;
    if (byte === COMMA) return true;
    if (byte !== container + TO_CLOSING) throw MALFORMED;
    this.depth--;
    return false;
  }

  name(): string {
    this.skipName();
    return this.passedText();
  }

  /** Consumes a member's name, and compares it with one that is given both as text and as UTF-8. */
  nameIs(text: string, expected: Uint8Array): boolean {
    this.skipName();
    if (this.hasEscape) return this.passedText() === text;
    const { bytes, textStart } = this;
    if (this.textEnd - textStart !== expected.length) return false;
    for (let index = 0; index < expected.length; index++) {
      if (bytes[textStart + index] !== expected[index]) return false;
    }
    return true;
  }

  scalar(): JsonScalar {
    if (this.atString()) return this.string();
    const first = this.peek();
    const start = this.position;
    this.skipBareScalar(first);
    if (first === NULL_WORD) return null;
    if (first === LETTER_T || first === LETTER_F) return first === LETTER_T;
    const text = decodeUtf8(this.bytes, start, this.position);
    return new JsonNumber(this.dialect.leadingZeros === true ? text.replace(/(?<=^-?)0+(?=\d)/, "") : text);
  }

  /** Consumes the string that `atString` has shown. */
  string(): string {
    this.skipString();
    return this.passedText();
  }

  skipValue(): void {
    const first = this.peek();
    if (first === OBJECT || first === ARRAY) {
      for (let more = this.enter(); more; more = this.advance(first)) {
        if (first === OBJECT) this.skipName();
        this.skipValue();
      }
    } else if (first === QUOTE || this.atString()) {
      this.skipString();
    } else {
      this.skipBareScalar(first);
    }
  }

  private at(position: number): number {
    return position < this.end ? this.bytes[position] : END_OF_TEXT;
  }

  private peekPastBlanks(): number {
    for (;;) {
      const byte = this.at(this.position);
      if (byte === SPACE || byte === LINE_FEED || byte === RETURN || byte === TAB) this.position++;
      else if (byte === SLASH && this.dialect.comments === true) this.skipComment();
      else return byte;
    }
  }

  private skipComment(): void {
    const style = this.at(this.position + 1);
    if (style !== STAR && style !== SLASH) throw MALFORMED;
    for (this.position += 2; this.position < this.end; this.position++) {
      const byte = this.bytes[this.position];
      if (style === SLASH && (byte === LINE_FEED || byte === RETURN)) return;
      if (style === STAR && byte === STAR && this.at(this.position + 1) === SLASH) {
        this.position += 2;
        return;
      }
    }
    if (style === STAR) throw MALFORMED;
  }

  private skipName(): void {
    if (this.atString()) this.skipString();
    else this.skipUnquotedName();
    if (this.peek() !== COLON) throw MALFORMED;
    this.position++;
  }

  private skipUnquotedName(): void {
    this.textStart = this.position;
    while (isNameByte(this.at(this.position))) this.position++;
    this.textEnd = this.position;
    this.hasEscape = false;
    if (this.dialect.unquotedNames !== true || this.textEnd === this.textStart) throw MALFORMED;
  }

  private skipString(): void {
    const { bytes, end } = this;
    const quote = bytes[this.position];
    this.textStart = this.position + 1;
    this.hasEscape = false;
    for (let position = this.textStart; position < end; position++) {
      const byte = bytes[position];
      if (byte === quote) {
        this.textEnd = position;
        this.position = position + 1;
        return;
      }
      if (byte === BACKSLASH) this.checkEscape(position++);
      else if (byte < SPACE && this.dialect.controlCharacters !== true) break;
    }
    throw MALFORMED;
  }

  private checkEscape(position: number): void {
    this.hasEscape = true;
    const text = this.ahead(position, "\\u0000".length);
    if (ESCAPE.test(text) || (text[1] === "'" && this.dialect.singleQuotes === true)) return;
    if (text[1] === "u" || this.dialect.anyEscape !== true) throw MALFORMED;
  }

  private ahead(position: number, length: number): string {
    return decodeUtf8(this.bytes, position, Math.min(position + length, this.end));
  }

  private passedText(): string {
    const text = decodeUtf8(this.bytes, this.textStart, this.textEnd);
    return this.hasEscape ? text.replaceAll(/\\(u.{4}|.)/gs, unescaped) : text;
  }

  private skipBareScalar(first: number): void {
    if (isDigit(first) || (first === MINUS && isDigit(this.at(this.position + 1)))) this.skipNumber();
    else if (first === LETTER_T) this.skipWord(TRUE);
    else if (first === LETTER_F) this.skipWord(FALSE);
    else if (first === NULL_WORD) this.skipWord(NULL);
    else this.skipNonFinite();
  }

  private skipWord(word: Uint8Array): void {
    for (let index = 0; index < word.length; index++) {
      if (this.at(this.position++) !== word[index]) throw MALFORMED;
    }
    if (this.depth === 0 && isWordByte(this.at(this.position))) throw MALFORMED;
  }

  private skipNonFinite(): void {
    const word = NON_FINITE.exec(this.ahead(this.position, "-Infinity".length))?.[0];
    if (word === undefined || this.dialect.nonFiniteNumbers !== true) throw MALFORMED;
    this.position += word.length;
  }

  private skipNumber(): void {
    const start = this.position + (this.bytes[this.position] === MINUS ? 1 : 0);
    let position = this.pastDigits(start);
    if (this.bytes[start] === ZERO && position > start + 1 && this.dialect.leadingZeros !== true) {
      throw MALFORMED;
    }
    if (this.at(position) === POINT) position = this.pastDigits(position + 1);
    if ((this.at(position) | LOWER_CASE_BIT) === LETTER_E) {
      const sign = this.at(position + 1);
      position = this.pastDigits(position + (sign === PLUS || sign === MINUS ? 2 : 1));
    }
    if (this.depth === 0 && this.at(position) > SPACE) throw MALFORMED;
    this.position = position;
  }

  private pastDigits(start: number): number {
    let position = start;
    while (isDigit(this.at(position))) position++;
    if (position === start) throw MALFORMED;
    return position;
  }
}
