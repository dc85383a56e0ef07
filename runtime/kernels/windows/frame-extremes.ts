/** The row of each frame that has the least key, whatever its type: `min`, `max`, `min_by` and `max_by`. */
import type { Lease } from "../../columns/lease.js";
import { fillWords, isText, type KeyWords } from "../sorting/key-words.js";
import { inSteps, ROWS_PER_STEP, type Work } from "../sorting/pieces.js";
import { compareRows, type TextKey } from "../sorting/text-words.js";
import type { CountedRows } from "./counted-rows.js";
import type { Block, BlockFiller, FrameEdges, ResultArrays, Spans } from "./frames.js";
import { NO_ROW } from "./positions.js";

export interface FrameExtreme {
  readonly kind: "extreme";
  /** Of one column, without its NULL flag: at most two words, and then any text. */
  readonly key: KeyWords;
  /** Whether the last of the rows that tie is picked, and not the first. */
  readonly prefersLater: boolean;
}

export function* openExtreme(
  extreme: FrameExtreme,
  edges: FrameEdges,
  counted: CountedRows,
  results: ResultArrays,
  lease: Lease,
): Work<BlockFiller> {
  const { rows } = counted;
  const [high, low, candidates] = [0, 1, 2].map(() => lease.uninitialized("int32", rows.length));
  yield* inSteps(0, rows.length, (from, to) => {
    fillWords(extreme.key, 0, rows, high, from, to);
    fillWords(extreme.key, 1, rows, low, from, to);
  });
  const queue = new MonotonicQueue(
    rows,
    high,
    low,
    extreme.key.find(isText) ?? null,
    extreme.prefersLater,
    candidates,
  );
  return (block) =>
    queue.pickBlock(
      block,
      counted.within(block.frames(edges), block.to - block.from),
      results.values as Int32Array,
    );
}

/** The counted rows of the frame that no later one beats, in order. The first of them is the least. */
class MonotonicQueue {
  private head = 0;
  private tail = 0;
  private start = 0;
  private end = 0;
  /** The row of the block at which to go on. */
  private next = 0;

  constructor(
    private readonly rows: Int32Array,
    private readonly high: Int32Array,
    private readonly low: Int32Array,
    private readonly text: TextKey | null,
    private readonly prefersLater: boolean,
    private readonly candidates: Int32Array,
  ) {}

  pickBlock({ from, to }: Block, { starts, ends }: Spans, sources: Int32Array): boolean {
    for (let index = this.next; index < to - from; index++) {
      if (!this.moveTo(starts[index], ends[index])) {
        this.next = index;
        return false;
      }
      sources[from + index] = this.head === this.tail ? NO_ROW : this.rows[this.candidates[this.head]];
    }
    this.next = 0;
    return true;
  }

  /** Does one step's work at most, and returns whether it has got there. */
  private moveTo(start: number, end: number): boolean {
    const { candidates } = this;
    if (start < this.start || end < this.end || start >= this.end) {
      this.head = this.tail = 0;
      this.end = start;
    }
    let { head, tail } = this;
    while (head < tail && candidates[head] < start) head++;
    const reach = Math.min(end, this.end + ROWS_PER_STEP);
    for (let added = this.end; added < reach; added++) {
      while (tail > head && this.beats(added, candidates[tail - 1])) tail--;
      candidates[tail++] = added;
    }
    this.head = head;
    this.tail = tail;
    this.start = start;
    this.end = reach;
    return reach === end;
  }

  private beats(later: number, earlier: number): boolean {
    const { high, low, text, rows } = this;
    if (high[later] !== high[earlier]) return high[later] >>> 0 < high[earlier] >>> 0;
    if (low[later] !== low[earlier]) return low[later] >>> 0 < low[earlier] >>> 0;
    const order = text === null ? 0 : compareRows(text, rows[later], rows[earlier]);
    return order === 0 ? this.prefersLater : order < 0;
  }
}
