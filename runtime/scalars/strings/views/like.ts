import { type LikePattern, type Segment, widthOf } from "../like.js";
import { nextCharacter, previousCharacter } from "./characters.js";
import { Needle, occursAt } from "./search.js";
import { StringView } from "./string-view.js";

class ByteSegment {
  private readonly head: StringView;
  /** The literals that each follow a `_`. */
  private readonly rest: readonly StringView[];
  private readonly width: number;
  private readonly needle: Needle | undefined;

  constructor(segment: Segment, floats: boolean) {
    [this.head, ...this.rest] = segment.map(StringView.of);
    this.width = widthOf(segment);
    this.needle = floats ? new Needle(this.head) : undefined;
  }

  /** Where the segment ends if it stands at `start`, or -1. */
  endFrom(text: StringView, start: number): number {
    const headEnd = start + this.head.length;
    return headEnd <= text.end && occursAt(text, this.head, start) ? this.endOfRest(text, headEnd) : -1;
  }

  endOfFirst(text: StringView, from: number): number {
    for (let start = from; ;) {
      const found = (this.needle as Needle).indexIn(text, start);
      if (found < 0) return -1;
      const end = this.endOfRest(text, found + this.head.length);
      if (end >= 0) return end;
      start = nextCharacter(text, found);
    }
  }

  /** Whether the text ends with the segment, which may start no earlier than `from`. */
  closes(text: StringView, from: number): boolean {
    if (this.width === 0) return true;
    let start = text.end - this.head.length;
    if (this.rest.length > 0) {
      start = text.end;
      for (let count = this.width; count > 0 && start >= from; count--) {
        start = previousCharacter(text, start);
      }
    }
    return start >= from && this.endFrom(text, start) === text.end;
  }

  private endOfRest(text: StringView, from: number): number {
    let position = from;
    for (let index = 0; index < this.rest.length; index++) {
      const literal = this.rest[index];
      const start = nextCharacter(text, position);
      position = start + literal.length;
      if (position > text.end || !occursAt(text, literal, start)) return -1;
    }
    return position;
  }
}

/** A LIKE pattern prepared for UTF-8 bytes. */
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

  matches(text: StringView): boolean {
    const { middle, last } = this;
    let position = this.hasPrefix ? this.first.endFrom(text, text.start) : text.start;
    if (last === undefined) return position === text.end;
    for (let index = 0; index < middle.length && position >= 0; index++) {
      position = middle[index].endOfFirst(text, position);
    }
    return position >= 0 && last.closes(text, position);
  }
}

const PERCENT = 0x25;
const UNDERSCORE = 0x5f;
/** The worst case takes the product of the two lengths in steps. */
const MOST_STEPS = 2 ** 22;

/** For a pattern that changes from row to row. It gives `undefined` if that may hold an escape, or the work is long. */
export function matchesUnparsed(
  text: StringView,
  pattern: StringView,
  escapeByte: number,
): boolean | undefined {
  if (text.length * pattern.length > MOST_STEPS) return undefined;
  const { bytes, end } = pattern;
  for (let index = pattern.start; index < end; index++) {
    if (bytes[index] === escapeByte) return undefined;
  }
  let index = pattern.start;
  let segment = -1;
  let segmentPosition = 0;
  for (let position = text.start; position < text.end;) {
    const byte = index < end ? bytes[index] : -1;
    index++;
    if (byte === PERCENT) {
      if (index === end) return true;
      segment = index;
      segmentPosition = position;
    } else if (byte === UNDERSCORE) position = nextCharacter(text, position);
    else if (byte === text.bytes[position]) position++;
    else if (segment < 0) return false;
    else {
      index = segment;
      position = segmentPosition = nextCharacter(text, segmentPosition);
    }
  }
  while (index < end && bytes[index] === PERCENT) index++;
  return index === end;
}
