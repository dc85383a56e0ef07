import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { QueryError } from "../../../../runtime/errors.js";
import type { InputFile } from "../input-file.js";

interface OpenFile {
  fill(target: Uint8Array, position: number): void;
  close(): void;
}

/** Reads are synchronous: they are short beside the decoding that follows, and they let memory be reused. */
export function openFile(file: InputFile): OpenFile {
  const descriptor = attempt(file.name, () => openSync(file.name, "r"));
  const { size, mtimeMs } = fstatSync(descriptor);
  if (size !== file.size || mtimeMs !== file.modified) {
    closeSync(descriptor);
    throw changed(file);
  }
  return {
    fill(target, position) {
      for (let done = 0; done < target.length;) {
        const length = Math.min(target.length - done, 1 << 30);
        const count = attempt(file.name, () => readSync(descriptor, target, done, length, position + done));
        if (count === 0) throw changed(file);
        done += count;
      }
    },
    close: () => closeSync(descriptor),
  };
}

function changed(file: InputFile): QueryError {
  const reason = `The file ${file.name} has changed since it was opened. Read it again to see its new rows.`;
  return new QueryError("FAILED_READ_FILE.NO_HINT", reason);
}

/** Runs a call to the file system, and turns its failure into a query's. */
export function attempt<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const subclass = code === "ENOENT" ? "FILE_NOT_EXIST" : "NO_HINT";
    throw new QueryError(`FAILED_READ_FILE.${subclass}`, `Cannot read ${path}: ${message}.`, { cause });
  }
}
