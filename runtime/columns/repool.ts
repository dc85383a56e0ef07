import { mapInSteps, type Steps, withoutPause } from "../scheduling/steps.js";
import { isStringPool } from "./nested-pool.js";
import { allocate, type NumberArray } from "./storage.js";
import { PoolBuilder, type StringPool } from "./string-pool.js";
import type { Vector } from "./vector.js";

/** Past this many entries, a dictionary is kept only while its strings repeat. */
const DICTIONARY_TRIAL_SIZE = 200_000;

export function repool(vectors: readonly Vector[]): Vector[] {
  return withoutPause(repoolInSteps(vectors));
}

/**
 * Moves the strings that the vectors use into one new pool. One that is too large for a dictionary is made at its
 * final size, and in `shared` memory if that is where it is going, so that no second copy of it is ever held.
 */
export function* repoolInSteps(vectors: readonly Vector[], shared = false): Steps<Vector[]> {
  const builder = new PoolBuilder(true);
  let rowsSeen = 0;
  let source: StringPool | null = null;
  let newCodes = new Int32Array(0);

  const codeArrays = yield* mapInSteps(vectors, (vector, index) => {
    const { values, pool } = vector;
    if (builder.deduplicates && builder.size > DICTIONARY_TRIAL_SIZE && builder.size > rowsSeen / 2) {
      const { entries, bytes } = roomFor(vectors.slice(index));
      builder.stopDeduplicating(entries, bytes, shared);
    }
    rowsSeen += values.length;
    const codes = allocate("int32", values.length, shared && !builder.deduplicates);
    if (!isStringPool(pool)) return addStrings(builder, vector, codes);

    // A few rows of a large pool are not worth a table as large as the pool.
    if (pool.id !== source?.id && pool.size > 16 * values.length) {
      return addEntries(builder, vector, null, codes);
    }
    if (pool.id !== source?.id) {
      source = pool;
      if (newCodes.length < pool.size) newCodes = new Int32Array(pool.size);
      newCodes.fill(-1, 0, pool.size);
    }
    return addEntries(builder, vector, newCodes, codes);
  });

  const pool = builder.finish();
  return vectors.map((vector, index) => ({ ...vector, values: codeArrays[index], pool }));
}

function addStrings(builder: PoolBuilder, { values, nulls }: Vector, codes: Int32Array): Int32Array {
  for (let row = 0; row < codes.length; row++) {
    if (nulls === null || nulls[row] === 0) codes[row] = builder.addString(values[row] as string);
  }
  return codes;
}

/** `newCodes` remembers where each entry of the vector's pool went: -1 for one that has not been added. */
function addEntries(
  builder: PoolBuilder,
  vector: Vector,
  newCodes: Int32Array | null,
  codes: Int32Array,
): Int32Array {
  const { nulls } = vector;
  const values = vector.values as NumberArray;
  const pool = vector.pool as StringPool;
  // Without deduplication new codes are known ahead, so neighbouring entries wait to be copied in one piece.
  let runStart = 0;
  let runEnd = 0;
  for (let row = 0; row < codes.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const code = values[row];
    if (newCodes !== null && newCodes[code] >= 0) {
      codes[row] = newCodes[code];
      continue;
    }
    if (builder.deduplicates) {
      codes[row] = builder.addEntry(pool, code);
    } else {
      if (code !== runEnd) {
        builder.appendEntries(pool, runStart, runEnd);
        runStart = runEnd = code;
      }
      codes[row] = builder.size + runEnd++ - runStart;
    }
    if (newCodes !== null) newCodes[code] = codes[row];
  }
  builder.appendEntries(pool, runStart, runEnd);
  return codes;
}

interface Room {
  entries: number;
  bytes: number;
}

/** About what the vectors' strings take: of each pool what its rows come to, or all of it if that is less. */
function roomFor(vectors: readonly Vector[]): Room {
  const room = { entries: 0, bytes: 0 };
  const unclaimed = new Map<string, Room>();
  for (const { values, pool } of vectors) {
    if (!isStringPool(pool)) continue;
    const left = unclaimed.get(pool.id) ?? { entries: pool.size, bytes: pool.offsets[pool.size] };
    const entries = Math.min(left.entries, values.length);
    const bytes =
      entries === left.entries ? left.bytes : Math.min(left.bytes, bytesOf(pool, values as NumberArray));
    unclaimed.set(pool.id, { entries: left.entries - entries, bytes: left.bytes - bytes });
    room.entries += entries;
    room.bytes += bytes;
  }
  return room;
}

function bytesOf({ offsets }: StringPool, codes: NumberArray): number {
  let bytes = 0;
  for (let row = 0; row < codes.length; row++) bytes += offsets[codes[row] + 1] - offsets[codes[row]];
  return bytes;
}
