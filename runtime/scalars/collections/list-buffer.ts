import { isNestedPool, type Pool } from "../../columns/nested-pool.js";
import { readerOf } from "../../columns/pool-reader.js";
import { resized } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { nestedReaderOf } from "../../columns/vector.js";
import { compareNumbers, compareValues } from "../../ordering.js";
import type { Value, ValueKind } from "../../values.js";
import { indexOf } from "../strings/views/search.js";
import { StringView } from "../strings/views/string-view.js";
import { checkArrayLength } from "./limits.js";

/** Which of a list's arrays holds its elements, and what they stand for. */
export interface ListLayout {
  readonly kind: ValueKind;
  readonly holder: "numbers" | "longs" | "text" | "objects";
}

const INITIAL_CAPACITY = 16;
/** Up to this length, comparing pairs is quicker than a proper sort. */
const MAX_SHORT_LIST = 16;

/**
 * An array that a stage computes. As with a `StringView`, each place in the code has one and uses it again for every
 * row, so its value lasts until that place runs again.
 */
export class ListBuffer {
  length = 0;
  nulls: Uint8Array = new Uint8Array(INITIAL_CAPACITY);
  /** Numbers, booleans, and codes into a pool. */
  numbers: Float64Array = new Float64Array(INITIAL_CAPACITY);
  longs: BigInt64Array = new BigInt64Array(0);
  objects: Value[] = [];
  /** The indexes that `sort` or `keepFirstOfEquals` gives. */
  order: Int32Array = new Int32Array(0);
  private readonly text = new StringView();
  /** The start and the end of each string in `text`. */
  private spans: Int32Array = new Int32Array(0);
  private readonly left = new StringView();
  private readonly right = new StringView();

  constructor(private readonly layout: ListLayout) {
    this.allot(INITIAL_CAPACITY);
  }

  clear(): this {
    this.length = 0;
    if (this.layout.holder === "text") this.text.clear();
    return this;
  }

  /** Adds an element, and returns the index at which the caller stores its value. */
  add(isNull: boolean): number {
    if (this.length === this.nulls.length) this.allot(2 * this.length);
    this.nulls[this.length] = Number(isNull);
    return this.length++;
  }

  private allot(capacity: number): void {
    checkArrayLength(this.length + 1, "array");
    this.nulls = resized(this.nulls, capacity);
    const { holder } = this.layout;
    if (holder === "numbers") this.numbers = resized(this.numbers, capacity);
    else if (holder === "longs") this.longs = resized(this.longs, capacity);
    else if (holder === "text") this.spans = resized(this.spans, 2 * capacity);
  }

  /** Copies the string, since the view will hold another. */
  addText(isNull: boolean, value: StringView): void {
    const start = this.text.end;
    this.addSpan(isNull, start, this.text.append(value).end);
  }

  setStrings(strings: readonly string[]): this {
    this.clear();
    for (const string of strings) this.addText(false, this.left.setString(string));
    return this;
  }

  /** Starts a list of parts of a text, which `addSpan` then names by their positions in its `bytes`. */
  clearOver(text: StringView): this {
    this.length = 0;
    this.text.cut(text, text.start, text.end);
    return this;
  }

  addSpan(isNull: boolean, start: number, end: number): void {
    const index = this.add(isNull);
    this.spans[2 * index] = start;
    this.spans[2 * index + 1] = end;
  }

  /** Becomes the parts of a text between delimiters, which are not empty: `limit` at most, if that is positive. */
  split(text: StringView, delimiter: StringView, limit: number): this {
    this.clearOver(text);
    let from = text.start;
    while (this.length !== limit - 1) {
      const end = indexOf(text, delimiter, from);
      if (end < 0) break;
      this.addSpan(false, from, end);
      from = end + delimiter.length;
    }
    this.addSpan(false, from, text.end);
    return this;
  }

  textAt(result: StringView, index: number): StringView {
    return result.cut(this.text, this.spans[2 * index], this.spans[2 * index + 1]);
  }

  /** Orders the indexes by their elements, which are not codes. Equal ones keep their order. */
  sort(ascending: boolean, nullsFirst: boolean): Int32Array {
    const { length } = this;
    if (this.order.length < length) this.order = new Int32Array(this.nulls.length);
    const { order } = this;
    for (let index = 0; index < length; index++) order[index] = index;
    if (length > MAX_SHORT_LIST) {
      order.subarray(0, length).sort((a, b) => this.compare(a, b, ascending, nullsFirst) || a - b);
      return order;
    }
    for (let index = 1; index < length; index++) {
      let place = index;
      for (; place > 0 && this.compare(order[place - 1], index, ascending, nullsFirst) > 0; place--) {
        order[place] = order[place - 1];
      }
      order[place] = index;
    }
    return order;
  }

  /**
   * Puts into `order` the rising indexes of the elements that equal no earlier one, and returns how many there are.
   * Only those before `boundary` count, and of them those that recur from there on, or else those that do not.
   */
  keepFirstOfEquals(boundary = this.length, mustRecur = false): number {
    const order = this.sort(true, true);
    let count = 0;
    for (let place = 0; place < this.length; place++) {
      const first = order[place];
      while (place + 1 < this.length && this.compare(first, order[place + 1], true, true) === 0) place++;
      const recurs = order[place] >= boundary;
      if (first < boundary && recurs === mustRecur) order[count++] = first;
    }
    if (count > MAX_SHORT_LIST) order.subarray(0, count).sort();
    else sortFew(order, count);
    return count;
  }

  private compare(left: number, right: number, ascending: boolean, nullsFirst: boolean): number {
    const { nulls } = this;
    if ((nulls[left] | nulls[right]) !== 0) {
      return nullsFirst ? nulls[right] - nulls[left] : nulls[left] - nulls[right];
    }
    return ascending ? this.comparePresent(left, right) : this.comparePresent(right, left);
  }

  private comparePresent(left: number, right: number): number {
    switch (this.layout.holder) {
      case "numbers":
        return compareNumbers(this.numbers[left], this.numbers[right]);
      case "longs":
        return Number(this.longs[left] > this.longs[right]) - Number(this.longs[left] < this.longs[right]);
      case "text":
        return this.textAt(this.left, left).compare(this.textAt(this.right, right));
      case "objects":
        return compareValues(this.objects[left], this.objects[right]);
    }
  }

  /** The exact value. `pool` is the one that its numbers are codes into, if they are. */
  toArray(pool: Pool | null): Value[] {
    const array = new Array<Value>(this.length);
    for (let index = 0; index < array.length; index++) {
      array[index] = this.nulls[index] === 0 ? this.valueAt(index, pool) : null;
    }
    return array;
  }

  private valueAt(index: number, pool: Pool | null): Value {
    const { kind, holder } = this.layout;
    if (holder === "text") return this.textAt(this.left, index).decode();
    if (holder !== "numbers") return this[holder][index];
    const number = this.numbers[index];
    if (isNestedPool(pool)) return nestedReaderOf(pool)(number);
    if (kind === "string") return readerOf(pool as StringPool).textAt(number);
    if (kind === "long") return BigInt(number);
    return kind === "boolean" ? number !== 0 : number;
  }
}

function sortFew(numbers: Int32Array, count: number): void {
  for (let index = 1; index < count; index++) {
    const number = numbers[index];
    let place = index;
    for (; place > 0 && numbers[place - 1] > number; place--) numbers[place] = numbers[place - 1];
    numbers[place] = number;
  }
}

/** What stands in for a NULL's value. Nothing writes to it. */
export const emptyList = new ListBuffer({ kind: "object", holder: "objects" });
