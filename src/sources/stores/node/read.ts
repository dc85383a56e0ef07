import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { isTurnOver, waitForTurn } from "../../../../runtime/scheduling/turns.js";
import { storeFailure } from "../input-file.js";
import { objectChanged, objectGone, type StoredObject } from "../object-store.js";
import type { OpenRanges } from "../portable-ranges.js";

/** The inode tells a file from one that was moved into its place with the same size and time. */
export function versionOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino}-${size}-${mtimeMs}`;
}

/** Reads are synchronous: they are short beside the decoding that follows, and they let memory be reused. */
export async function openFile(file: StoredObject): Promise<Required<OpenRanges>> {
  // Reads never wait, so a loop over many files or parts would not let the event loop turn.
  if (isTurnOver()) await waitForTurn();
  const descriptor = attempt(file.name, () => openSync(file.name, "r"));
  if (versionOf(fstatSync(descriptor)) !== file.version) {
    closeSync(descriptor);
    throw objectChanged(file.name);
  }
  return {
    file,
    fill(target, position) {
      for (let done = 0; done < target.length;) {
        const length = Math.min(target.length - done, 1 << 30);
        const count = attempt(file.name, () => readSync(descriptor, target, done, length, position + done));
        if (count === 0) throw objectChanged(file.name);
        done += count;
      }
    },
    close: () => closeSync(descriptor),
  };
}

/** Runs a call to the file system, and turns its failure into a query's. */
export function attempt<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    throw hasCode(cause, "ENOENT") ? objectGone(path) : storeFailure(path, cause);
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? "");
}
