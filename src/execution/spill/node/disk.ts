import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { QueryError } from "../../../../runtime/errors.js";

export interface Extent {
  readonly position: number;
  readonly length: number;
}

/** For a stream whose reader drops it without ending it. */
const unclosed = new FinalizationRegistry<number>((descriptor) => closeSync(descriptor));

/** A file of plain data. It loses its name as soon as it is open, so not even a killed process leaves it behind. */
export class ScratchFile {
  private readonly descriptor: number;
  private size = 0;

  constructor(private readonly directory = tmpdir()) {
    const path = join(directory, `tungstite-${randomUUID()}.spill`);
    this.descriptor = this.attempt(() => {
      mkdirSync(directory, { recursive: true });
      const descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
      return descriptor;
    });
    unclosed.register(this, this.descriptor, this);
  }

  append(value: unknown): Extent {
    const bytes = serialize(value);
    const extent = { position: this.size, length: bytes.length };
    for (let done = 0; done < bytes.length;) {
      done += this.attempt(() =>
        writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done),
      );
    }
    this.size += bytes.length;
    return extent;
  }

  read({ position, length }: Extent): unknown {
    const bytes = Buffer.allocUnsafeSlow(length);
    return this.attempt(() => {
      if (readSync(this.descriptor, bytes, 0, length, position) < length) {
        throw new Error("the file is cut short");
      }
      return deserialize(bytes);
    });
  }

  close(): void {
    unclosed.unregister(this);
    closeSync(this.descriptor);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      const reason = code === "ENOSPC" || code === "EDQUOT" ? "the disk is full" : message;
      throw new QueryError(
        "LIMIT_EXCEEDED.DISK",
        `The query could not spill to ${this.directory}: ${reason}.`,
        { cause },
      );
    }
  }
}
