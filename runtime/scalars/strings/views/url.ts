/** Everyday URLs, over UTF-8. Each function gives `undefined` where it leaves a text to the plain code. */
import { isUtf8 } from "../../../utf8.js";
import { NEVER_IN_URL, type UrlPart } from "../url.js";
import { fourHexDigits, hexDigitValue } from "./binary-text.js";
import { ByteSet } from "./byte-set.js";
import { CharacterClass } from "./character-class.js";
import { occursAt } from "./search.js";
import type { StringView } from "./string-view.js";

const SPACE = 0x20;
const HASH = 0x23;
const PERCENT = 0x25;
const AMPERSAND = 0x26;
const PLUS = 0x2b;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const EQUALS = 0x3d;
const QUESTION_MARK = 0x3f;
/** A port with more may be too large. */
const MOST_PORT_DIGITS = 9;
const ABSENT = -1;

/** Reads one part of URLs that have no user, no brackets and no scheme without a slash, and a sound host if any. */
class UrlReader {
  private readonly letters = new CharacterClass("[a-zA-Z]");
  private readonly digits = new CharacterClass("[0-9]");
  private readonly schemeCharacters = new CharacterClass(String.raw`[a-zA-Z0-9+.\-]`);
  private readonly labelCharacters = new CharacterClass(String.raw`[a-zA-Z0-9\-]`);
  readonly ordinary = new CharacterClass(String.raw`[^${NEVER_IN_URL}%?#\[\]]`);
  private readonly withinParameter = new ByteSet((byte) => byte !== AMPERSAND && byte !== HASH);

  private schemeEnd = ABSENT;
  private hostStart = ABSENT;
  private hostEnd = ABSENT;
  private pathStart = 0;
  private pathEnd = 0;
  /** The fragment's mark, or the end. */
  private queryEnd = 0;

  cutPart(result: StringView, url: StringView, part: UrlPart): StringView | null | undefined {
    if (!this.read(url)) return undefined;
    const { schemeEnd, hostStart, pathStart, pathEnd, queryEnd } = this;
    switch (part) {
      case "HOST":
        return hostStart === ABSENT ? null : result.cut(url, hostStart, this.hostEnd);
      case "PATH":
        return result.cut(url, pathStart, pathEnd);
      case "QUERY":
        return pathEnd === queryEnd ? null : result.cut(url, pathEnd + 1, queryEnd);
      case "PROTOCOL":
        return schemeEnd === ABSENT ? null : result.cut(url, url.start, schemeEnd);
      case "AUTHORITY":
        return hostStart === ABSENT ? null : result.cut(url, hostStart, pathStart);
      case "FILE":
        return result.cut(url, pathStart, queryEnd);
      case "REF":
        return queryEnd === url.end ? null : result.cut(url, queryEnd + 1, url.end);
      case "USERINFO":
        return null;
    }
  }

  /** The key holds no character that is special in a regular expression. */
  cutParameter(result: StringView, url: StringView, key: StringView): StringView | null | undefined {
    return this.read(url) ? this.findParameter(result, url, key, this.pathEnd + 1, this.queryEnd) : undefined;
  }

  findParameter(
    result: StringView,
    url: StringView,
    key: StringView,
    queryStart: number,
    queryEnd: number,
  ): StringView | null {
    const { bytes } = url;
    for (let start = queryStart; start + key.length < queryEnd;) {
      const keyEnd = start + key.length;
      const isWanted = bytes[keyEnd] === EQUALS && occursAt(url, key, start);
      const end = this.withinParameter.skip(url, isWanted ? keyEnd : start);
      if (isWanted) return result.cut(url, keyEnd + 1, end);
      start = end + 1;
    }
    return null;
  }

  private read(url: StringView): boolean {
    let position = this.schemeCharacters.skipAll(url, url.start);
    const hasScheme = byteAt(url, position) === COLON && byteAt(url, position + 1) === SLASH;
    if (hasScheme ? this.letters.after(url, url.start) < 0 : hasColonInFirstSegment(url)) return false;
    this.schemeEnd = hasScheme ? position : ABSENT;
    position = hasScheme ? position + 1 : url.start;
    this.hostStart = ABSENT;
    if (byteAt(url, position) === SLASH && byteAt(url, position + 1) === SLASH) {
      position = this.readAuthority(url, position + 2);
      if (position < 0) return false;
    }
    this.pathStart = position;
    position = this.pathEnd = this.skipComponent(url, position, false);
    if (byteAt(url, position) === QUESTION_MARK) position = this.skipComponent(url, position + 1, true);
    this.queryEnd = position;
    if (byteAt(url, position) === HASH) position = this.skipComponent(url, position + 1, true);
    return position === url.end;
  }

  /** Where a host and its port end, or -1. */
  private readAuthority(url: StringView, start: number): number {
    const { bytes } = url;
    let label = start;
    let end: number;
    for (; ; label = end + 1) {
      end = this.labelCharacters.skipAll(url, label);
      if (end === label || bytes[label] === HYPHEN || bytes[end - 1] === HYPHEN) return -1;
      if (byteAt(url, end) !== DOT) break;
    }
    if (label > start && this.letters.after(url, label) < 0 && !this.isIpv4(url, start, end)) return -1;
    this.hostStart = start;
    this.hostEnd = end;
    if (byteAt(url, end) === COLON) end = this.digits.skipAtMost(url, end + 1, MOST_PORT_DIGITS);
    return end === url.end || endsSegment(bytes[end]) ? end : -1;
  }

  private isIpv4(url: StringView, start: number, end: number): boolean {
    let count = 0;
    for (let position = start; position < end; position++, count++) {
      const numberEnd = this.digits.skipAtMost(url, position, 3);
      let number = 0;
      while (position < numberEnd) number = 10 * number + url.bytes[position++] - ZERO;
      if (number > 255 || (position < end && url.bytes[position] !== DOT)) return false;
    }
    return count === 4;
  }

  private skipComponent(url: StringView, from: number, allowsQuestionMarks: boolean): number {
    for (let position = from; ;) {
      position = this.ordinary.skipAll(url, position);
      const byte = byteAt(url, position);
      if (byte === PERCENT && escapedByteAt(url, position) >= 0) position += 3;
      else if (byte === QUESTION_MARK && allowsQuestionMarks) position++;
      else return position;
    }
  }
}

let reader: UrlReader | undefined;

export function urlReader(): UrlReader {
  return (reader ??= new UrlReader());
}

function byteAt({ bytes, end }: StringView, position: number): number {
  return position < end ? bytes[position] : -1;
}

function endsSegment(byte: number): boolean {
  return byte === SLASH || byte === QUESTION_MARK || byte === HASH;
}

function hasColonInFirstSegment({ bytes, start, end }: StringView): boolean {
  for (let position = start; position < end && !endsSegment(bytes[position]); position++) {
    if (bytes[position] === COLON) return true;
  }
  return false;
}

/** The byte that the two digits after a percent sign spell; negative if they are none. */
function escapedByteAt({ bytes, end }: StringView, position: number): number {
  if (position + 2 >= end) return -1;
  return (hexDigitValue(bytes[position + 1]) << 4) | hexDigitValue(bytes[position + 2]);
}

const SELF_DECODING = new ByteSet((byte) => byte !== PERCENT && byte !== PLUS);

export function writeFormDecoded(result: StringView, text: StringView): StringView | undefined {
  const { bytes, start, end } = text;
  let position = SELF_DECODING.skip(text, start);
  if (position === end) return result.cut(text, start, end);
  const target = result.clear().reserve(text.length).appendSpan(text, start, position).bytes;
  const firstDecoded = result.end;
  let escapedBits = 0;
  while (position < end) {
    const isEscape = bytes[position] === PERCENT;
    const byte = isEscape ? escapedByteAt(text, position) : SPACE;
    if (byte < 0) return undefined;
    escapedBits |= target[result.end++] = byte;
    position += isEscape ? 3 : 1;
    if (position === end || bytes[position] === PERCENT) continue;
    const runStart = position;
    position = SELF_DECODING.skip(text, runStart);
    result.appendSpan(text, runStart, position);
  }
  return escapedBits < 0x80 || isUtf8(target, firstDecoded, result.end) ? result : undefined;
}

const SELF_ENCODING = new ByteSet((byte) => /[\w.*-]/.test(String.fromCharCode(byte)));

export function writeFormEncoded(result: StringView, text: StringView): StringView {
  result.clear();
  for (let from = text.start; ;) {
    const position = SELF_ENCODING.skip(text, from);
    result.appendSpan(text, from, position);
    if (position === text.end) return result;
    const byte = text.bytes[position];
    if (byte === SPACE) result.appendByte(PLUS);
    else {
      result.appendByte(PERCENT).reserve(2).words.setUint16(result.end, fourHexDigits(byte, "upper"));
      result.end += 2;
    }
    from = position + 1;
  }
}
