import { EACH_BYTE, HIGH_BITS } from "../byte-spans.js";
import type { StringView } from "./string-view.js";

const ASCII_END = 0x80;

type ByteRange = readonly [start: number, end: number];

/** The runs of members within ASCII, the longest first. */
function rangesOf(members: Uint8Array): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (let end = 0; end < ASCII_END; end++) {
    const start = end;
    while (end < ASCII_END && members[end] !== 0) end++;
    if (end > start) ranges.push([start, end]);
  }
  return ranges.sort((left, right) => right[1] - right[0] - (left[1] - left[0]));
}

/** Added to a word of ASCII, this sets the top bit of each byte that is at least `byte`. */
function reaching(byte: number): number {
  return Math.imul(ASCII_END - byte, EACH_BYTE);
}

/** Passes over runs of its members. It tests four bytes at once against its three longest ranges, and others singly. */
export class ByteSet {
  /** 1 for each member. */
  readonly members: Uint8Array;
  /** For each range, `reaching` of its start and of its end. */
  private readonly bounds = new Int32Array(6);
  /** `HIGH_BITS` if every byte beyond ASCII is a member, or else 0. */
  private readonly highMembers: number;

  constructor(isMember: (byte: number) => boolean) {
    this.members = Uint8Array.from({ length: 256 }, (_, byte) => Number(isMember(byte)));
    this.bounds.set(rangesOf(this.members).slice(0, 3).flat().map(reaching));
    this.highMembers = this.members.includes(0, ASCII_END) ? 0 : HIGH_BITS;
  }

  /** Where the run of members ends. It may read past the text's end. */
  skip(text: StringView, from: number): number {
    const { bytes, words, end } = text;
    const { bounds, highMembers } = this;
    const wordsEnd = Math.min(end, bytes.length - 3);
    for (let position = from; ; position++) {
      for (; position < wordsEnd; position += 4) {
        const word = words.getInt32(position, true);
        const ascii = word & ~HIGH_BITS;
        const inRanges =
          ((ascii + bounds[0]) ^ (ascii + bounds[1])) |
          ((ascii + bounds[2]) ^ (ascii + bounds[3])) |
          ((ascii + bounds[4]) ^ (ascii + bounds[5]));
        const others = ~((inRanges & ~word) | (word & highMembers)) & HIGH_BITS;
        if (others === 0) continue;
        position += (31 - Math.clz32(others & (~others + 1))) >> 3;
        break;
      }
      if (position >= end) return end;
      if (this.members[bytes[position]] === 0) return position;
    }
  }
}
