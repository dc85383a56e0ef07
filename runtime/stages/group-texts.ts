import { Lease } from "../columns/lease.js";
import { createPool } from "../columns/string-pool.js";
import { createVector, type Vector } from "../columns/vector.js";
import { QueryError } from "../errors.js";
import { copySpan, wordsOf } from "../scalars/strings/byte-spans.js";
import { StringView } from "../scalars/strings/views/string-view.js";
import { INT_MAX } from "../values.js";

/** A string's place starts with how many bytes it has room for, and how many it has. */
const ROOM = 0;
const LENGTH = 4;
const HEADER_BYTES = 8;
const INITIAL_BYTES = 256;

/**
 * A computed string for each group. The group's array holds its place in one arena, where a new string overwrites the
 * old if it fits. Place 0 has the empty string, and no room.
 */
export class GroupTexts {
  readonly isFull = false;
  private used = HEADER_BYTES;
  private lease = new Lease();
  /** Its memory is the arena. */
  private readonly view = new StringView();

  constructor() {
    this.grow(INITIAL_BYTES);
    this.view.bytes.fill(0, 0, HEADER_BYTES);
  }

  get byteLength(): number {
    return this.view.bytes.length;
  }

  /** Good until the next call of any method. */
  at(place: number): StringView {
    const { view } = this;
    view.start = (place + HEADER_BYTES) | 0;
    view.end = (view.start + view.words.getInt32(place + LENGTH, true)) | 0;
    return view;
  }

  /** Returns the place of the new string. */
  replace(place: number, text: StringView): number {
    const { length } = text;
    const room = this.view.words.getInt32(place + ROOM, true);
    // Doubling keeps the places that a group has left smaller, in all, than the one that it has.
    const target = length <= room ? place : this.claim(Math.max(length, 2 * room));
    const { words } = this.view;
    words.setInt32(target + LENGTH, length, true);
    copySpan(text.words, text.start, text.end, words, target + HEADER_BYTES);
    return target;
  }

  private claim(room: number): number {
    const place = this.used;
    const end = place + HEADER_BYTES + room;
    if (end > INT_MAX) {
      throw new QueryError("LIMIT_EXCEEDED.STRING_BYTES", "An aggregate holds more than 2 GB of text.");
    }
    if (end > this.view.bytes.length) this.grow(Math.min(INT_MAX, 2 ** Math.ceil(Math.log2(end))));
    this.used = end;
    this.view.words.setInt32(place + ROOM, room, true);
    return place;
  }

  private grow(length: number): void {
    const outgrown = this.lease;
    this.lease = new Lease();
    const bytes = this.lease.uninitialized("uint8", length);
    bytes.set(this.view.bytes);
    this.view.bytes = bytes;
    this.view.words = wordsOf(bytes);
    outgrown.end();
  }

  finish(places: Int32Array): Vector[] {
    const { words } = this.view;
    const codes = new Int32Array(places.length);
    const offsets = new Int32Array(places.length + 1);
    for (let group = 0; group < codes.length; group++) {
      codes[group] = group;
      offsets[group + 1] = offsets[group] + words.getInt32(places[group] + LENGTH, true);
    }
    const bytes = new Uint8Array(offsets[codes.length]);
    const target = wordsOf(bytes);
    for (let group = 0; group < codes.length; group++) {
      const { start, end } = this.at(places[group]);
      copySpan(words, start, end, target, offsets[group]);
    }
    this.lease.end();
    return [createVector("string", codes, null, createPool(bytes, offsets, false))];
  }
}
