/** Fills a join's hash table. Each thread takes a stretch of the slots, and inserts the keys whose home is there. */
import type { Lease } from "../../columns/lease.js";
import { allocate } from "../../columns/storage.js";
import type { Divider, Divisible, Work } from "../sorting/pieces.js";
import type { Steps } from "../../scheduling/steps.js";
import { type Chains, createChains, link } from "./chains.js";
import type { BuildKeys, JoinIndex } from "./join-index.js";
import { claimSlot, createSlots, homeSlot, keepAlive, NO_SLOT, type Slots } from "./slots.js";

/** Marks, among the skipped rows, one whose search ran past the end of its stretch. */
const POSTPONED = 2;
/** Few enough that the slots which were fetched for the first are still in the cache when its turn comes. */
const ROWS_AT_ONCE = 1024;
const ROWS_PER_PAUSE = 4 * ROWS_AT_ONCE;
const WORDS_PER_PAGE = 1024;
const PAGES_PER_PAUSE = 256;

interface Job {
  readonly slots: Slots;
  readonly keys: BuildKeys;
  readonly chains: Chains;
  /** For each stretch, its longest chain. */
  readonly longest: Int32Array;
}

export function* buildHashedIndex(
  keys: BuildKeys,
  lease: Lease,
  divide: Divider,
  threads: number,
): Work<JoinIndex> {
  const { skipped, keyWords } = keys;
  const slots = createSlots(keyWords, skipped.length, lease);
  const longest = allocate("int32", threads, threads > 1);
  const job = { slots, keys, chains: createChains(skipped.length, lease), longest };
  yield* divide(FILL_SLOTS, job, threads);

  let longestChain = Math.max(...longest);
  for (let row = skipped.lastIndexOf(POSTPONED); row >= 0; row--) {
    if (skipped[row] === POSTPONED) longestChain = Math.max(longestChain, insert(job, row, NO_SLOT));
  }
  const next = longestChain > 1 ? job.chains.next : undefined;
  return { directory: { kind: "hashed", slots }, next, longestChain };
}

export const FILL_SLOTS: Divisible<Job> = {
  name: "fill slots",
  open: (job) =>
    function* (stretch) {
      const { slots, keys, longest } = job;
      const boundary = (index: number): number => Math.floor((slots.capacity * index) / longest.length);
      yield* touchPages(slots, boundary(stretch), boundary(stretch + 1));
      const found = { rows: new Int32Array(ROWS_AT_ONCE), homes: new Int32Array(ROWS_AT_ONCE) };
      for (let end = keys.skipped.length; end > 0; end -= ROWS_AT_ONCE) {
        const count = findRows(
          job,
          Math.max(0, end - ROWS_AT_ONCE),
          end,
          boundary(stretch),
          boundary(stretch + 1),
          found,
        );
        const limit = longest.length === 1 ? NO_SLOT : boundary(stretch + 1) % slots.capacity;
        longest[stretch] = Math.max(longest[stretch], insertRows(job, found, count, limit));
        if (end % ROWS_PER_PAUSE < ROWS_AT_ONCE) yield;
      }
    },
};

/** Takes the page faults of some empty slots in order, and with pauses. Else each of the first rows would cost two. */
function* touchPages({ entries, keyWords }: Slots, start: number, end: number): Steps<void> {
  let pages = 0;
  for (let position = start * (keyWords + 1); position < end * (keyWords + 1); position += WORDS_PER_PAGE) {
    entries[position] = 0;
    if (++pages % PAGES_PER_PAUSE === 0) yield;
  }
}

interface Found {
  readonly rows: Int32Array;
  readonly homes: Int32Array;
}

/** Lists, last first, the rows from `start` to `end` whose home slot lies from `low` to `high`. */
function findRows(
  { slots, keys }: Job,
  start: number,
  end: number,
  low: number,
  high: number,
  { rows, homes }: Found,
): number {
  const { words, keyWords, skipped } = keys;
  let count = 0;
  for (let row = end - 1; row >= start; row--) {
    const home = homeSlot(slots, words, row * keyWords);
    rows[count] = row;
    homes[count] = home;
    count += +(home >= low) & +(home < high) & +(skipped[row] === 0);
  }
  return count;
}

function insertRows(job: Job, { rows, homes }: Found, count: number, limit: number): number {
  const { entries, keyWords } = job.slots;
  // With no branch between these reads, the processor waits for many at once.
  let fetched = 0;
  for (let index = 0; index < count; index++) fetched ^= entries[homes[index] * (keyWords + 1)];
  keepAlive(fetched);

  let longest = 0;
  for (let index = 0; index < count; index++) longest = Math.max(longest, insert(job, rows[index], limit));
  return longest;
}

/** Returns the length of the row's chain. */
function insert({ slots, keys, chains }: Job, row: number, limit: number): number {
  const position = claimSlot(slots, keys.words, row * keys.keyWords, limit);
  if (position === NO_SLOT) {
    keys.skipped[row] = POSTPONED;
    return 0;
  }
  const following = slots.entries[position] - 1;
  slots.entries[position] = row + 1;
  return following < 0 ? 1 : link(chains, row, following);
}
