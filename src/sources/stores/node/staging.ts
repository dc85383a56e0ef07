import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { QueryError } from "../../../../runtime/errors.js";
import { isWithin, localPath, pathCheck } from "./paths.js";

/**
 * Output under a hidden name beside its target, which is renamed into place only when it is complete.
 * Until then the old data stays whole, and the query can read it.
 */
export class Staging {
  /** Tells the files of this write from those of any other. */
  readonly id = randomUUID();
  readonly target: string;
  /** What is at the target now. */
  readonly existing: "file" | "folder" | undefined;
  private readonly root: string;
  private readonly written = new Set<string>();
  /** What the output has taken the place of. */
  private readonly displaced: string[] = [];

  constructor(path: string, permittedFolders: readonly string[] | undefined) {
    const absolute = localPath(path);
    pathCheck(path, permittedFolders)(absolute);
    const stats = attempt(absolute, () => fs.statSync(absolute, { throwIfNoEntry: false }));
    if (stats !== undefined && !stats.isFile() && !stats.isDirectory()) {
      throw new QueryError(
        "TASK_WRITE_FAILED",
        `Cannot write ${absolute}: it is neither a file nor a folder.`,
      );
    }
    this.existing = stats && (stats.isFile() ? "file" : "folder");
    this.target = stats === undefined ? absolute : fs.realpathSync(absolute);
    this.root = join(dirname(this.target), `.tungstite-${this.id}.tmp`);
  }

  /** Replacing a folder deletes all that is in it, and an empty or a mistaken path means the current one. */
  checkReplaceable(): void {
    if (this.existing === "folder" && isWithin(this.target, process.cwd())) {
      throw new QueryError(
        "UNSUPPORTED_OVERWRITE.PATH",
        `Cannot overwrite ${this.target}: it holds the working directory.`,
      );
    }
  }

  /** Adds to the file at a relative path; an empty path stands for the target itself. */
  append(file: string, bytes: Uint8Array): void {
    const path = join(this.root, file);
    if (this.written.has(file) && bytes.length === 0) return;
    attempt(this.target, () => {
      if (!this.written.has(file)) fs.mkdirSync(dirname(path), { recursive: true });
      this.written.add(file);
      fs.appendFileSync(path, bytes);
    });
  }

  /** Makes the file at the target part of the output. */
  async adoptExisting(file: string): Promise<void> {
    this.append(file, new Uint8Array(0));
    await fs.promises
      .copyFile(this.target, join(this.root, file), fs.constants.COPYFILE_FICLONE)
      .catch((cause: unknown) => fail(this.target, cause));
  }

  /** Comes before `replace` or `merge`, so that a crash cannot leave a name without its bytes. */
  async flushToDisk(): Promise<void> {
    for (const file of this.written) {
      await flushFile(join(this.root, file)).catch((cause: unknown) => fail(this.target, cause));
    }
  }

  /** Puts the output in the place of whatever is at the target. */
  replace(): void {
    if (this.existing === undefined && fs.existsSync(this.target)) {
      throw new QueryError(
        "PATH_ALREADY_EXISTS",
        `${this.target} was made by another writer during this write.`,
      );
    }
    attempt(this.target, () => this.swap(this.root, this.target));
  }

  /** Moves the files into the target folder; or, to overwrite partitions, their whole folders. */
  merge(replacesFolders: boolean): void {
    const files = [...this.written];
    const paths = new Set(
      files.map((file) => (replacesFolders && dirname(file) !== "." ? dirname(file) : file)),
    );
    attempt(this.target, () => {
      for (const path of paths) {
        fs.mkdirSync(dirname(join(this.target, path)), { recursive: true });
        this.swap(join(this.root, path), join(this.target, path));
      }
    });
  }

  /** Removes whatever was not moved into place, and whatever was replaced. */
  async discard(): Promise<void> {
    for (const path of [this.root, ...this.displaced]) {
      if (!fs.existsSync(path)) continue;
      await fs.promises
        .rm(path, { recursive: true, force: true })
        .catch((cause: unknown) => fail(this.target, cause));
    }
  }

  private swap(fresh: string, place: string): void {
    const old = fs.statSync(place, { throwIfNoEntry: false });
    const isFile = fs.statSync(fresh).isFile();
    if (old?.isFile() === isFile) fs.chmodSync(fresh, old.mode);
    if (old === undefined || (old.isFile() && isFile)) return fs.renameSync(fresh, place);

    // No one call replaces a folder, so the old one steps aside for a moment, under a name that tells what it was.
    const aside = join(dirname(place), `.${basename(place)}.old-${this.id.slice(0, 8)}`);
    fs.renameSync(place, aside);
    try {
      fs.renameSync(fresh, place);
    } catch (error) {
      fs.renameSync(aside, place);
      throw error;
    }
    this.displaced.push(aside);
  }
}

export async function flushFile(path: string): Promise<void> {
  const file = await fs.promises.open(path, "r+");
  await file.sync().finally(() => file.close());
}

function attempt<Result>(target: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    return fail(target, cause);
  }
}

function fail(target: string, cause: unknown): never {
  throw writeFailure(target, cause);
}

export function writeFailure(target: string, cause: unknown): QueryError {
  return new QueryError("TASK_WRITE_FAILED", `Cannot write ${target}: ${(cause as Error).message}.`, {
    cause,
  });
}
