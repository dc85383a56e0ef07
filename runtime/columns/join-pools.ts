/** Lays string pools end to end. Unlike repooling, that reads no string, and threads can share the work. */
import { type Divider, type Divisible, onThisThread, type Work } from "../kernels/sorting/pieces.js";
import { INT_MAX } from "../values.js";
import { alignedLike } from "../wasm/module.js";
import { allocateIn, type Arena } from "./arena.js";
import { repoolInSteps } from "./repool.js";
import { allocate, isShared, type NumberArray } from "./storage.js";
import { createPool, type StringPool } from "./string-pool.js";
import type { Vector } from "./vector.js";

const BYTES_PER_STEP = 2 ** 21;

/** One pool, the vectors that use it, and where it goes. */
interface Piece {
  readonly pool: StringPool;
  readonly firstCode: number;
  readonly firstByte: number;
  readonly users: { codes: NumberArray; nulls: Uint8Array | null; newCodes: Int32Array }[];
}

interface Job {
  readonly pieces: readonly Piece[];
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

/** Gives pooled strings one new pool, in shared memory of its own. Their codes come from the arena. */
export function* joinPools(vectors: readonly Vector[], arena: Arena, divide: Divider): Work<Vector[]> {
  const pieces = new Map<string, Piece>();
  let [firstCode, firstByte] = [0, 0];
  const newCodes = vectors.map(({ values }) => allocateIn(arena, "int32", values.length));
  for (const [index, vector] of vectors.entries()) {
    const pool = vector.pool as StringPool;
    if (!pieces.has(pool.id)) {
      // An entry of padding keeps the bytes aligned as they were, without which they would be copied one by one.
      firstByte = alignedLike(pool.bytes.subarray(pool.offsets[0]), firstByte);
      firstCode++;
      pieces.set(pool.id, { pool, firstCode, firstByte, users: [] });
      firstCode += pool.size;
      firstByte += pool.offsets[pool.size] - pool.offsets[0];
    }
    const user = { codes: vector.values as NumberArray, nulls: vector.nulls, newCodes: newCodes[index] };
    pieces.get(pool.id)?.users.push(user);
  }
  if (firstByte > INT_MAX) return yield* repoolInSteps(vectors, true);

  const job: Job = {
    pieces: [...pieces.values()],
    bytes: allocate("uint8", firstByte, true),
    offsets: allocate("int32", firstCode + 1, true),
  };
  const isPortable = newCodes.every(isShared) && job.pieces.every(({ pool }) => isShared(pool.bytes));
  yield* (isPortable ? divide : onThisThread)(JOIN_POOLS, job, job.pieces.length);
  const pool = createPool(job.bytes, job.offsets, false);
  return vectors.map((vector, index) => ({ ...vector, values: newCodes[index], pool }));
}

export const JOIN_POOLS: Divisible<Job> = {
  name: "join pools",
  open: (job) =>
    function* (index) {
      const { pool, firstCode, firstByte, users } = job.pieces[index];
      const [start, end] = [pool.offsets[0], pool.offsets[pool.size]];
      for (let from = start; from < end; from += BYTES_PER_STEP) {
        const bytes = pool.bytes.subarray(from, Math.min(end, from + BYTES_PER_STEP));
        job.bytes.set(bytes, firstByte + from - start);
        yield;
      }
      shift(
        pool.offsets.subarray(0, pool.size + 1),
        null,
        firstByte - start,
        job.offsets.subarray(firstCode),
      );
      for (const { codes, nulls, newCodes } of users) {
        shift(codes, nulls, firstCode, newCodes);
        yield;
      }
    },
};

function shift(source: NumberArray, nulls: Uint8Array | null, distance: number, target: Int32Array): void {
  for (let index = 0; index < source.length; index++) {
    target[index] = nulls !== null && nulls[index] !== 0 ? 0 : source[index] + distance;
  }
}
