import type { Steps } from "../../../../../runtime/scheduling/steps.js";
import { Scratch } from "../../../stores/scratch.js";
import { bitWidthOf } from "./hybrid.js";
import type { ChunkValues } from "./values.js";

/** If nearly all of the first values differ, the rest are not looked at. */
const VALUES_PER_STEP = 4096;
const MAX_TRIAL_SHARE = 0.95;
const MAX_DISTINCT_SHARE = 0.5;

const dictionaryMemory = new Scratch();

/** The distinct values of a chunk. Only one may be in use at a time. */
export class Dictionary {
  /** The entry of each value. */
  readonly indices: Int32Array;
  /** The position at which each entry first stands. */
  private readonly firsts: Int32Array;
  /** The last call of `distinctAmong` that met each entry. */
  private readonly marks: Int32Array;
  /** Open addressing over pairs of hash and entry + 1. */
  private readonly slots: Int32Array;
  private size = 0;
  private mark = 0;

  private constructor(private readonly values: ChunkValues) {
    const { count } = values;
    const mostEntries = Math.min(count, MAX_DISTINCT_SHARE * count + VALUES_PER_STEP);
    const slotsLength = 2 ** Math.ceil(Math.log2(3 * mostEntries));
    const memory = dictionaryMemory.takeInts(3 * count + slotsLength).fill(0, 2 * count);
    this.indices = memory.subarray(0, count);
    this.firsts = memory.subarray(count, 2 * count);
    this.marks = memory.subarray(2 * count, 3 * count);
    this.slots = memory.subarray(3 * count);
  }

  /** None unless it is smaller than the values as they are. */
  static *of(values: ChunkValues, plainBytes: number): Steps<Dictionary | undefined> {
    const { count } = values;
    if (count === 0) return undefined;
    const dictionary = new Dictionary(values);
    for (let start = 0; start < count; start += VALUES_PER_STEP) {
      dictionary.add(start, Math.min(count, start + VALUES_PER_STEP));
      if (start === 0 && dictionary.size > MAX_TRIAL_SHARE * VALUES_PER_STEP) return undefined;
      if (dictionary.size > MAX_DISTINCT_SHARE * count) return undefined;
      yield;
    }
    const bytes = values.plainBytes(dictionary.entries) + (count * dictionary.bitWidth) / 8;
    return bytes < plainBytes ? dictionary : undefined;
  }

  /** As positions. */
  get entries(): Int32Array {
    return this.firsts.subarray(0, this.size);
  }

  get bitWidth(): number {
    return bitWidthOf(this.size - 1);
  }

  /** A position for each distinct value from `start` to `end`. */
  distinctAmong(start: number, end: number): Int32Array {
    const { indices, firsts, marks } = this;
    const mark = ++this.mark;
    const positions = new Int32Array(Math.min(this.size, end - start));
    let count = 0;
    for (let position = start; position < end; position++) {
      const entry = indices[position];
      if (marks[entry] === mark) continue;
      marks[entry] = mark;
      positions[count++] = firsts[entry];
    }
    return positions.subarray(0, count);
  }

  private add(start: number, end: number): void {
    const { values, indices, firsts, slots } = this;
    const mask = slots.length - 2;
    for (let position = start; position < end; position++) {
      const hash = values.hash(position);
      let slot = hash & mask;
      while (
        slots[slot + 1] !== 0 &&
        !(slots[slot] === hash && values.equal(firsts[slots[slot + 1] - 1], position))
      ) {
        slot = (slot + 2) & mask;
      }
      if (slots[slot + 1] === 0) {
        firsts[this.size] = position;
        slots[slot] = hash;
        slots[slot + 1] = ++this.size;
      }
      indices[position] = slots[slot + 1] - 1;
    }
  }
}
