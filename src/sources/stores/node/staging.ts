import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { QueryError } from "../../../../runtime/errors.js";
import { type Basis, requireNothingUnseen } from "./basis.js";
import { commitUnderLock, newWorkspaceName, temporaryIn } from "./commit-lock.js";
import type { Move } from "./journal.js";
import { isWithin, realLocation } from "./paths.js";

export type Existing = "file" | "folder" | undefined;

/** How the output meets whatever is at the target. */
export type Placement =
  | { readonly kind: "skip" }
  /** With `file`, that one file of the output becomes the target. */
  | { readonly kind: "replace"; readonly file?: string | undefined }
  /** The output takes the place of a file, which it takes in under this name. */
  | { readonly kind: "adopt"; readonly name: string }
  /** The output's files join those of a folder; or its innermost folders replace their namesakes. */
  | { readonly kind: "merge"; readonly replacesFolders: boolean };

const OUTPUT = "new";

/**
 * A folder of output under a hidden name beside its target, which is moved into place only when it is complete.
 * Until then the old data stays whole, and the query can read it.
 */
export class Staging {
  /** Tells the files of this write from those of any other. */
  readonly id = crypto.randomUUID();
  private readonly target: string;
  private readonly workspace: string;
  private readonly written = new Set<string>();

  constructor(path: string) {
    this.target = realLocation(path);
    this.workspace = join(temporaryIn(dirname(this.target)), newWorkspaceName());
  }

  /** What is at the target now. */
  existing(): Existing {
    const stats = this.attempt(() => fs.statSync(this.target, { throwIfNoEntry: false }));
    if (stats === undefined) return undefined;
    if (stats.isFile() || stats.isDirectory()) return stats.isFile() ? "file" : "folder";
    throw writeFailure(this.target, new Error("it is neither a file nor a folder"));
  }

  /** Replacing a folder deletes all that is in it, and an empty or a mistaken path means the current one. */
  checkReplaceable(): void {
    if (isWithin(this.target, process.cwd())) {
      throw new QueryError(
        "UNSUPPORTED_OVERWRITE.PATH",
        `Cannot overwrite ${this.target}: it holds the working directory.`,
      );
    }
  }

  /** Adds to the file at a relative path. */
  append(file: string, bytes: Uint8Array): void {
    const path = join(this.workspace, OUTPUT, file);
    const isNew = !this.written.has(file);
    if (!isNew && bytes.length === 0) return;
    this.attempt(() => {
      if (isNew) fs.mkdirSync(dirname(path), { recursive: true });
      this.written.add(file);
      fs.appendFileSync(path, bytes);
    });
  }

  /** Comes before `commit`, so that a crash cannot leave a name without its bytes. */
  async flushToDisk(): Promise<void> {
    for (const file of this.written) await this.reporting(flushFile(join(this.workspace, OUTPUT, file)));
  }

  /** `decide` is called when no other writer can change the target any more. */
  async commit(
    decide: (existing: Existing) => Placement,
    basis: Basis,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    const plan = (workspace: string): Move[] => {
      const planner = new MovePlanner(workspace, this.target);
      const moves = planner.movesFor(decide(this.existing()));
      requireNothingUnseen(planner.replaced, basis);
      return moves;
    };
    await this.reporting(commitUnderLock(this.target, this.workspace, plan, signal), signal);
  }

  /** Removes whatever was not moved into place, and whatever was replaced. */
  async discard(): Promise<void> {
    // What cannot be removed is hidden, and an error would make a write that is committed seem to have failed.
    await fs.promises.rm(dirname(this.workspace), { recursive: true, force: true }).catch(() => undefined);
  }

  private attempt<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (cause) {
      throw writeFailure(this.target, cause);
    }
  }

  private async reporting(work: Promise<void>, signal?: AbortSignal): Promise<void> {
    await work.catch((cause: unknown) => {
      signal?.throwIfAborted();
      throw cause instanceof QueryError ? cause : writeFailure(this.target, cause);
    });
  }
}

/** Its paths are relative to the output, and so to the target. */
class MovePlanner {
  /** The full paths of what the moves do away with. */
  readonly replaced: string[] = [];

  constructor(
    private readonly workspace: string,
    private readonly target: string,
  ) {}

  movesFor(placement: Placement): Move[] {
    switch (placement.kind) {
      case "skip":
        return [];
      case "replace":
        return this.replace("", placement.file);
      case "adopt":
        return [this.move("displace", join(OUTPUT, placement.name), ""), this.move("install", OUTPUT, "")];
      case "merge":
        return this.merge("", placement.replacesFolders);
    }
  }

  /** No one rename replaces a folder, so the old one steps aside first. */
  private replace(place: string, source = place): Move[] {
    const staged = join(OUTPUT, source);
    const install = this.move("install", staged, place);
    const old = fs.statSync(join(this.target, place), { throwIfNoEntry: false });
    if (old === undefined) return [install];
    this.replaced.push(join(this.target, place));
    const isFile = fs.statSync(join(this.workspace, staged)).isFile();
    if (old.isFile() === isFile) fs.chmodSync(join(this.workspace, staged), old.mode);
    return old.isFile() && isFile
      ? [install]
      : [this.move("displace", `old-${this.replaced.length}`, place), install];
  }

  private merge(folder: string, replacesFolders: boolean): Move[] {
    const children = fs.readdirSync(join(this.workspace, OUTPUT, folder), { withFileTypes: true });
    if (replacesFolders && folder !== "" && children.every((child) => child.isFile())) {
      return this.replace(folder);
    }
    return children.flatMap((child) => {
      const path = join(folder, child.name);
      if (!fs.existsSync(join(this.target, path))) return [this.move("install", join(OUTPUT, path), path)];
      // The name of a data file is unique, so a file that is there already is a marker.
      return child.isFile() ? [] : this.merge(path, replacesFolders);
    });
  }

  private move(kind: Move["kind"], staged: string, place: string): Move {
    return { kind, staged, place: join(basename(this.target), place) };
  }
}

export async function flushFile(path: string): Promise<void> {
  const file = await fs.promises.open(path, "r+");
  await file.sync().finally(() => file.close());
}

export function writeFailure(target: string, cause: unknown): QueryError {
  return new QueryError("TASK_WRITE_FAILED", `Cannot write ${target}: ${(cause as Error).message}.`, {
    cause,
  });
}
