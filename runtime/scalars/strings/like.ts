/** LIKE without backtracking: what lies between two `%` is best matched as early as it can be. */
import { QueryError } from "../../errors.js";
import { encodeUtf8 } from "../../utf8.js";
import { ByteSearch, occursAt } from "./byte-search.js";
import type { ByteText } from "./byte-spans.js";
import { codePointCount, isContinuation, nextIndex, previousIndex } from "./code-points.js";

/** The stretch between two `%`, as the literal texts between its `_`. */
type Segment = readonly string[];

/** The first segment is anchored at the start of the text, and the last at its end. */
export type LikePattern = readonly Segment[];

export function parseLike(pattern: string, escape: string): LikePattern {
  const segments = [[""]];
  let isEscaped = false;
  for (const character of pattern) {
    const literals = segments[segments.length - 1];
    if (isEscaped) {
      if (character !== "%" && character !== "_" && character !== escape) {
        throw badEscape("ESC_IN_THE_MIDDLE", pattern, `escapes '${character}', which needs no escape`);
      }
      literals[literals.length - 1] += character;
      isEscaped = false;
    } else if (character === escape) isEscaped = true;
    else if (character === "%") segments.push([""]);
    else if (character === "_") literals.push("");
    else literals[literals.length - 1] += character;
  }
  if (isEscaped) throw badEscape("ESC_AT_THE_END", pattern, "ends with the escape character");
  return segments;
}

function badEscape(subclass: string, pattern: string, fault: string): QueryError {
  return new QueryError(`INVALID_FORMAT.${subclass}`, `The LIKE pattern '${pattern}' ${fault}.`);
}

export function matchesLike(text: string, pattern: LikePattern): boolean {
  let position = endOfSegment(text, pattern[0], 0);
  if (pattern.length === 1) return position === text.length;
  for (let index = 1; index < pattern.length - 1 && position >= 0; index++) {
    position = endOfFirstSegment(text, pattern[index], position);
  }
  if (position < 0) return false;

  const last = pattern[pattern.length - 1];
  let start = text.length - last[0].length;
  if (last.length > 1) {
    start = text.length;
    for (let count = widthOf(last); count > 0; count--) start = previousIndex(text, start);
  }
  return start >= position && endOfSegment(text, last, start) === text.length;
}

function widthOf(segment: Segment): number {
  return codePointCount(segment.join("_"));
}

function endOfSegment(text: string, segment: Segment, start: number): number {
  let position = start;
  for (let index = 0; index < segment.length; index++) {
    if (index > 0) position = nextIndex(text, position);
    if (position > text.length) return -1;
    if (segment[index].length > 0 && !text.startsWith(segment[index], position)) return -1;
    position += segment[index].length;
  }
  return position;
}

function endOfFirstSegment(text: string, segment: Segment, from: number): number {
  if (segment.length === 1) {
    const start = text.indexOf(segment[0], from);
    return start < 0 ? -1 : start + segment[0].length;
  }
  for (let start = from; start <= text.length; start = nextIndex(text, start)) {
    start = text.indexOf(segment[0], start);
    if (start < 0) break;
    const end = endOfSegment(text, segment, start);
    if (end >= 0) return end;
  }
  return -1;
}

class ByteSegment {
  readonly head: Uint8Array;
  /** The literals that each follow a `_`. */
  readonly rest: readonly Uint8Array[];
  private readonly width: number;
  private readonly search: ByteSearch | undefined;

  constructor(segment: Segment, floats: boolean) {
    [this.head, ...this.rest] = segment.map(encodeUtf8);
    this.width = widthOf(segment);
    this.search = floats ? new ByteSearch(this.head) : undefined;
  }

  /** Where the segment ends if it stands at `start`, or -1. */
  endFrom(bytes: Uint8Array, start: number, end: number): number {
    const headEnd = start + this.head.length;
    return headEnd <= end && occursAt(this.head, bytes, start) ? this.endOfRest(bytes, headEnd, end) : -1;
  }

  endOfFirst(text: ByteText, from: number, end: number): number {
    const { bytes } = text;
    for (let start = from; ;) {
      const headEnd = (this.search as ByteSearch).endOfFirst(text, start, end);
      if (headEnd < 0 || this.rest.length === 0) return headEnd;
      const restEnd = this.endOfRest(bytes, headEnd, end);
      if (restEnd >= 0 || !(headEnd < end)) return restEnd;
      start = nextCharacter(bytes, headEnd - this.head.length, end);
    }
  }

  /** Whether the text ends with the segment, which may start no earlier than `from`. */
  closes(bytes: Uint8Array, from: number, end: number): boolean {
    let start = end - this.head.length;
    if (this.rest.length > 0) {
      start = end;
      for (let count = this.width; count > 0 && start >= from;) {
        if (!isContinuation(bytes[--start])) count--;
      }
    }
    return start >= from && this.endFrom(bytes, start, end) === end;
  }

  private endOfRest(bytes: Uint8Array, from: number, end: number): number {
    let position = from;
    for (let index = 0; index < this.rest.length; index++) {
      const literal = this.rest[index];
      const start = nextCharacter(bytes, position, end);
      position = start + literal.length;
      if (position > end || !occursAt(literal, bytes, start)) return -1;
    }
    return position;
  }
}

function nextCharacter(bytes: Uint8Array, start: number, end: number): number {
  let position = start + 1;
  while (position < end && isContinuation(bytes[position])) position++;
  return position;
}

/** A pattern prepared for UTF-8 bytes. */
export class ByteLike {
  private readonly first: ByteSegment;
  private readonly middle: readonly ByteSegment[];
  private readonly last: ByteSegment | undefined;
  private readonly hasPrefix: boolean;

  constructor(pattern: LikePattern) {
    this.first = new ByteSegment(pattern[0], false);
    this.middle = pattern.slice(1, -1).map((segment) => new ByteSegment(segment, true));
    this.last = pattern.length > 1 ? new ByteSegment(pattern[pattern.length - 1], false) : undefined;
    this.hasPrefix = widthOf(pattern[0]) > 0;
  }

  matches(text: ByteText, start: number, end: number): boolean {
    const { bytes } = text;
    const { middle, last } = this;
    let position = this.hasPrefix ? this.first.endFrom(bytes, start, end) : start;
    if (last === undefined) return position === end;
    for (let index = 0; index < middle.length && position >= 0; index++) {
      position = middle[index].endOfFirst(text, position, end);
    }
    return position >= 0 && last.closes(bytes, position, end);
  }
}
