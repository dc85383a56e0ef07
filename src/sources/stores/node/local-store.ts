import * as fs from "node:fs";
import { dirname } from "node:path";
import { isTurnOver, waitForTurn } from "../../../../runtime/scheduling/turns.js";
import { storeFailure } from "../input-file.js";
import { MemoryStore } from "../memory-store.js";
import {
  ancestorsOf,
  type ByteRange,
  childOf,
  type ObjectStore,
  type StoredObject,
  type StoreEntry,
} from "../object-store.js";
import { awaitCommit, isLockName, lockOf, temporaryIn } from "./commit-lock.js";
import { localPath, type PathCheck, pathCheck, realLocation } from "./paths.js";
import { attempt, hasCode, openFile, versionOf } from "./read.js";
import { flushFile, writeFailure } from "./staging.js";

/** The store for a path that is about to be read. A pipe can be read only once, so its bytes are kept in memory. */
export async function storeToRead(
  given: string,
  permittedFolders: readonly string[] | undefined,
): Promise<ObjectStore> {
  const path = localPath(given);
  const check = pathCheck(given, permittedFolders);
  check(path);
  if (statsOf(path)?.isFIFO() !== true) return new LocalStore(check);
  const store = new MemoryStore();
  const bytes = attempt(path, () => fs.readFileSync(path));
  await store.put(path, bytes);
  return store;
}

/** The machine's files. Whatever is looked up or written must pass the check. No commit is seen half done. */
export class LocalStore implements ObjectStore {
  readonly isLocal = true;

  constructor(private readonly check: PathCheck) {}

  async head(name: string, signal?: AbortSignal): Promise<StoreEntry | undefined> {
    if (isTurnOver()) await waitForTurn();
    this.check(name);
    let stats = statsOf(name);
    // A file is whole, but a folder may be half replaced, and what is missing may only have stepped aside.
    while (stats?.isFile() !== true) {
      const hasWaited = await awaitCommits(locksAround(name), signal);
      const wasMissing = stats === undefined;
      stats = statsOf(name);
      if (stats !== undefined || (wasMissing && !hasWaited)) break;
    }
    return stats && entryOf(name, stats);
  }

  async list(
    folder: string,
    accepts: (child: string) => boolean,
    signal?: AbortSignal,
  ): Promise<StoreEntry[]> {
    this.check(folder);
    const children = attempt(folder, () => fs.readdirSync(folder, { withFileTypes: true }));
    const locks = children.filter(({ name }) => isLockName(name)).map(({ name }) => childOf(folder, name));
    if (await awaitCommits(locks, signal)) return this.list(folder, accepts, signal);
    const entries: StoreEntry[] = [];
    for (const child of children.filter(({ name }) => accepts(name))) {
      if (isTurnOver()) await waitForTurn();
      const name = childOf(folder, child.name);
      this.check(name);
      const stats = attempt(name, () => fs.statSync(name));
      if (stats.isFile()) entries.push(entryOf(name, stats));
      if (stats.isDirectory() && !(child.isSymbolicLink() && leadsBack(name))) {
        entries.push(entryOf(name, stats));
      }
    }
    return entries;
  }

  async read(object: StoredObject, ranges: readonly ByteRange[]): Promise<Uint8Array[]> {
    const file = await openFile(object);
    try {
      return ranges.map(({ start, end }) => {
        const bytes = new Uint8Array(end - start);
        file.fill(bytes, start);
        return bytes;
      });
    } finally {
      file.close();
    }
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    await this.publish(name, bytes, fs.promises.rename);
  }

  /** Unlike a rename, a link never takes the place of a file. */
  putIfAbsent(name: string, bytes: Uint8Array): Promise<boolean> {
    return this.publish(name, bytes, fs.promises.link);
  }

  /** Gives a complete and durable file its name; or gives false, if `move` finds that taken. */
  private async publish(
    name: string,
    bytes: Uint8Array,
    move: (from: string, to: string) => Promise<void>,
  ): Promise<boolean> {
    this.check(name);
    const hidden = temporaryIn(dirname(name));
    try {
      await fs.promises.mkdir(dirname(name), { recursive: true });
      await fs.promises.writeFile(hidden, bytes);
      await flushFile(hidden);
      await move(hidden, name);
      return true;
    } catch (error) {
      if (hasCode(error, "EEXIST") && fs.existsSync(name)) return false;
      throw writeFailure(name, error);
    } finally {
      if (fs.existsSync(hidden)) await fs.promises.rm(hidden);
    }
  }
}

/** Those of the path itself and of each folder above it. */
function locksAround(path: string): string[] {
  const real = localPath(realLocation(path));
  return [real, ...ancestorsOf(real)].map(lockOf);
}

async function awaitCommits(locks: readonly string[], signal: AbortSignal | undefined): Promise<boolean> {
  let hasWaited = false;
  for (const lock of locks.filter((path) => fs.existsSync(path))) {
    try {
      hasWaited = (await awaitCommit(lock, signal)) || hasWaited;
    } catch (error) {
      signal?.throwIfAborted();
      throw storeFailure(`past the unfinished write in ${lock}`, error);
    }
  }
  return hasWaited;
}

function statsOf(path: string): fs.Stats | undefined {
  return fs.existsSync(path) ? attempt(path, () => fs.statSync(path, { throwIfNoEntry: false })) : undefined;
}

/** A device holds no data, and so counts as an empty file. */
function entryOf(name: string, stats: fs.Stats): StoreEntry {
  const kind = stats.isDirectory() ? "folder" : "file";
  return { kind, name, size: stats.isFile() ? stats.size : 0, version: versionOf(stats) };
}

/** Whether a link leads to a folder that it lies in, so that following it would never end. */
function leadsBack(link: string): boolean {
  const destination = fs.realpathSync(link);
  return ancestorsOf(link).some((folder) => fs.realpathSync(folder) === destination);
}
