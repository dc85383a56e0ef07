/** How the bytes that a scan has planned to read reach a task, on whichever thread it runs. */
import type { Steps } from "../../../runtime/scheduling/steps.js";
import { blamingFile, checkBounds, FetchedRanges, type InputFile, readRanges } from "./input-file.js";
import type { ByteRange, StoredObject } from "./object-store.js";
import { padded, type Scratch } from "./scratch.js";

/** Plain data. */
export interface PortableRanges {
  readonly file: StoredObject;
  readonly ranges: readonly ByteRange[];
  /** The bytes of each range; or null for a local file, which the task opens by itself. */
  readonly parts: readonly Uint8Array[] | null;
}

export interface OpenRanges {
  readonly file: StoredObject;
  fill(target: Uint8Array, position: number): void;
  close?(): void;
}

export async function portableRanges(
  input: InputFile,
  ranges: readonly ByteRange[],
  signal: AbortSignal | undefined,
): Promise<PortableRanges> {
  const file = { name: input.name, size: input.size, version: input.version };
  if (input.store.isLocal === true) return { file, ranges, parts: null };
  const parts = await blamingFile(file, () => readRanges(input, ranges, signal), signal);
  return { file, ranges, parts: parts.map(withOwnBuffer) };
}

/** A message takes along the whole buffer of a view. */
function withOwnBuffer(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

/** Opens the ranges for the length of a call. Whatever goes wrong in it is reported against the file. */
export async function withRanges<Result>(
  { file, ranges, parts }: PortableRanges,
  use: (open: OpenRanges) => Promise<Result>,
): Promise<Result> {
  const open =
    parts === null
      ? await (await import("./node/read.js")).openFile(file)
      : openFetched(file, new FetchedRanges(ranges, parts));
  return blamingFile(file, () => use(open)).finally(() => open.close?.());
}

function openFetched(file: StoredObject, fetched: FetchedRanges): OpenRanges {
  return {
    file,
    fill(target, position) {
      const bytes = fetched.find(position, position + target.length);
      if (bytes === undefined) throw new RangeError(`No read at ${position} was planned.`);
      target.set(bytes);
    },
  };
}

const BYTES_PER_STEP = 8 << 20;

/** Copies a range of any size. The result is followed by spare bytes, as every scratch array is. */
export function* readInSteps(
  open: OpenRanges,
  { start, end }: ByteRange,
  scratch?: Scratch,
): Steps<Uint8Array> {
  checkBounds(open.file, start, end);
  const bytes = scratch?.take(end - start) ?? padded(end - start);
  for (let done = 0; done < bytes.length; done += BYTES_PER_STEP) {
    open.fill(bytes.subarray(done, done + BYTES_PER_STEP), start + done);
    yield;
  }
  return bytes;
}
