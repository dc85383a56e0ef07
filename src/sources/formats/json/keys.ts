import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { viewOf, padded } from "../../stores/scratch.js";

/** A key of the records of a JSON file. */
export class Key {
  /** The key that followed this one last time, and so most likely will again. */
  successor: Key | null = null;
  /** Of its usual spelling, with the quotes. */
  readonly length: number;
  private readonly words: Int32Array;
  private readonly lastMask: number;

  constructor(
    name: string,
    /** Its place among the wanted columns, or -1. */
    readonly slot: number,
    /** Its column is read from strings, and not from numbers or words. */
    readonly isQuoted: boolean,
  ) {
    const spelling = encodeUtf8(JSON.stringify(name));
    const bytes = padded(spelling.length);
    bytes.set(spelling);
    const view = viewOf(bytes);
    this.length = spelling.length;
    this.words = Int32Array.from({ length: Math.ceil(this.length / 4) }, (_, index) =>
      view.getInt32(4 * index, true),
    );
    this.lastMask = (-1 >>> (8 * (4 * this.words.length - this.length))) | 0;
  }

  /** No spelling holds a zero, so the comparison stops at the end of a block at the latest. */
  isAt(view: DataView, start: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let index = 0; index < last; index++) {
      if (view.getInt32(start + 4 * index, true) !== words[index]) return false;
    }
    return (view.getInt32(start + 4 * last, true) & this.lastMask) === words[last];
  }
}
