import { toShared } from "../../../runtime/columns/storage.js";
import { QueryError } from "../../../runtime/errors.js";
import type { Steps } from "../../../runtime/scheduling/steps.js";
import { isTurnOver, waitForTurn } from "../../../runtime/scheduling/turns.js";
import { padded, type Scratch } from "./scratch.js";

/** A file as it was when it was listed. Plain data, so a worker can read it too. */
export interface InputFile {
  /** Its absolute path, unless it is held in `bytes`. */
  readonly name: string;
  readonly size: number;
  readonly modified: number;
  readonly bytes: Uint8Array | null;
}

/** Copies part of a file. The result is followed by spare bytes, as every scratch array is. */
export type ReadBytes = (start: number, end: number, scratch?: Pick<Scratch, "take">) => Uint8Array;

export function fileOfBytes(bytes: Uint8Array, name = "the given bytes"): InputFile {
  return { name, size: bytes.length, modified: 0, bytes: toShared(bytes) };
}

/** Opens a file for the length of a call. Whatever goes wrong in it is reported against the file. */
export async function withFile<Result>(
  file: InputFile,
  use: (read: ReadBytes) => Result | Promise<Result>,
): Promise<Result> {
  const disk = file.bytes === null ? await import("./node/read.js") : null;
  // Reads never wait, so a loop over many files or parts would not let the event loop turn.
  if (isTurnOver()) await waitForTurn();
  const handle = disk?.openFile(file);
  const read: ReadBytes = (start, end, scratch) => {
    checkBounds(file, start, end);
    const target = scratch?.take(end - start) ?? padded(end - start);
    if (file.bytes !== null) target.set(file.bytes.subarray(start, end));
    handle?.fill(target, start);
    return target;
  };
  try {
    return await use(read);
  } catch (error) {
    throw unreadable(file, error);
  } finally {
    handle?.close();
  }
}

const BYTES_PER_STEP = 8 << 20;

/** For a part of any size. */
export function* readInSteps(
  file: InputFile,
  read: ReadBytes,
  start: number,
  end: number,
  scratch?: Scratch,
): Steps<Uint8Array> {
  checkBounds(file, start, end);
  const bytes = scratch?.take(end - start) ?? padded(end - start);
  for (let done = 0; done < bytes.length; done += BYTES_PER_STEP) {
    const part = bytes.subarray(done, done + BYTES_PER_STEP);
    read(start + done, start + done + part.length, { take: () => part });
    yield;
  }
  return bytes;
}

function checkBounds({ size }: InputFile, start: number, end: number): void {
  if (!(start >= 0 && start <= end && end <= size)) {
    throw new CorruptData(`it refers to bytes ${start} to ${end}, but has only ${size}`);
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
