import { QueryError } from "../../../runtime/errors.js";
import {
  type ByteRange,
  objectChanged,
  objectGone,
  type ObjectStore,
  type StoredObject,
} from "./object-store.js";
import { joined } from "./scratch.js";

/** A file as it was when it was listed. It stays on its thread: a task gets `PortableRanges` of it. */
export interface InputFile extends StoredObject {
  readonly store: ObjectStore;
}

/** Asks the store for all the ranges in one call, so that it can merge them or fetch them side by side. */
export async function readRanges(
  file: InputFile,
  ranges: readonly ByteRange[],
  signal?: AbortSignal,
): Promise<Uint8Array[]> {
  for (const { start, end } of ranges) checkBounds(file, start, end);
  const parts = await file.store.read(file, ranges, signal).catch((error: unknown) => {
    signal?.throwIfAborted();
    throw error instanceof QueryError ? error : storeFailure(file.name, error);
  });
  const isWhole = ranges.every(({ start, end }, index) => parts[index]?.length === end - start);
  check(isWhole, "its store did not give the bytes that were asked for");
  return parts;
}

/** For answers that need none of the file's bytes, such as a count that is taken from its footer. */
export async function checkUnchanged(file: InputFile, signal?: AbortSignal): Promise<void> {
  const now = await file.store.head(file.name, signal);
  if (now === undefined) throw objectGone(file.name);
  if (now.version !== file.version) throw objectChanged(file.name);
}

/** Copies part of a file. The result is followed by spare bytes, as every scratch array is. */
export type FetchBytes = (start: number, end: number) => Promise<Uint8Array>;

const MIN_FETCHED_BYTES = 4 << 10;

/**
 * For metadata, where each small part tells where the next is. The `expected` ranges are fetched at once,
 * and anything else along with the bytes that follow it.
 */
export async function bufferedReader(
  file: InputFile,
  expected: readonly ByteRange[] = [],
): Promise<FetchBytes> {
  const prefetched = new FetchedRanges(expected, expected.length > 0 ? await readRanges(file, expected) : []);
  let latest = new FetchedRanges([], []);
  return async (start, end) => {
    checkBounds(file, start, end);
    const known = prefetched.find(start, end) ?? latest.find(start, end);
    if (known !== undefined) return joined([known]);
    const ranges = [{ start, end: Math.min(file.size, Math.max(end, start + MIN_FETCHED_BYTES)) }];
    const parts = await readRanges(file, ranges);
    latest = new FetchedRanges(ranges, parts);
    return joined([parts[0].subarray(0, end - start)]);
  };
}

/** Parts of a file that are in memory. */
export class FetchedRanges {
  private position = 0;

  constructor(
    private readonly ranges: readonly ByteRange[],
    private readonly parts: readonly Uint8Array[],
  ) {}

  /** The search starts where the last one ended, since ranges are mostly used in their order. */
  find(start: number, end: number): Uint8Array | undefined {
    for (let tries = this.ranges.length; tries > 0; tries--) {
      const range = this.ranges[this.position];
      if (range.start <= start && end <= range.end) {
        return this.parts[this.position].subarray(start - range.start, end - range.start);
      }
      this.position = (this.position + 1) % this.ranges.length;
    }
    return undefined;
  }
}

export function checkBounds({ size }: StoredObject, start: number, end: number): void {
  if (!(start >= 0 && start <= end && end <= size)) {
    throw new CorruptData(`it refers to bytes ${start} to ${end}, but has only ${size}`);
  }
}

export function storeFailure(name: string, cause: unknown): QueryError {
  const message = cause instanceof Error ? cause.message : String(cause);
  return new QueryError("FAILED_READ_FILE.NO_HINT", `Cannot read ${name}: ${message}.`, { cause });
}

/** Whatever goes wrong in the call is reported against the file. */
export async function blamingFile<Result>(
  file: StoredObject,
  call: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    signal?.throwIfAborted();
    throw unreadable(file, error);
  }
}

/** Thrown by a decoder, which does not know its file; the message continues "Cannot read the file: ". */
export class CorruptData extends Error {}

export function check(condition: boolean, complaint: string): asserts condition {
  if (!condition) throw new CorruptData(complaint);
}

/** Libraries and typed arrays report damaged input with errors of any class. */
export function unreadable(
  file: Pick<InputFile, "name">,
  error: unknown,
  errorClass = "FAILED_READ_FILE.NO_HINT",
): QueryError {
  if (error instanceof QueryError) return error;
  const message = error instanceof Error ? error.message : String(error);
  const reason = error instanceof CorruptData ? message : `it is damaged or cut short (${message})`;
  return new QueryError(errorClass, `Cannot read ${file.name}: ${reason}.`, { cause: error });
}
