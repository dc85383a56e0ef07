import { resized } from "../columns/storage.js";
import { PoolBuilder } from "../columns/string-pool.js";
import { createVector, type Vector } from "../columns/vector.js";
import { QueryError } from "../errors.js";
import { copySpan, wordsOf } from "../scalars/strings/byte-spans.js";
import { StringView } from "../scalars/strings/views/string-view.js";
import { INT_MAX } from "../values.js";

/** A string's place starts with how many bytes it has room for, and how many it has. */
const ROOM = 0;
const LENGTH = 4;
const HEADER_BYTES = 8;

/**
 * A computed string for each group. The group's array holds its place in one arena, where a new string overwrites the
 * old if it fits. Place 0 has the empty string, and no room.
 */
export class GroupTexts {
  readonly isFull = false;
  private used = HEADER_BYTES;
  /** Its memory is the arena. */
  private readonly view = new StringView();

  constructor() {
    this.moveTo(new Uint8Array(256));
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
    if (end > this.view.bytes.length) this.moveTo(resized(this.view.bytes, Math.min(INT_MAX, 2 * end)));
    this.used = end;
    this.view.words.setInt32(place + ROOM, room, true);
    return place;
  }

  private moveTo(bytes: Uint8Array): void {
    this.view.bytes = bytes;
    this.view.words = wordsOf(bytes);
  }

  finish(places: Int32Array): Vector[] {
    const pool = new PoolBuilder(false);
    pool.stopDeduplicating(places.length, this.used, false);
    const codes = new Int32Array(places.length);
    for (let group = 0; group < codes.length; group++) codes[group] = pool.addView(this.at(places[group]));
    return [createVector("string", codes, null, pool.finish())];
  }
}
