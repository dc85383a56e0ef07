import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { isTurnOver, waitForTurn } from "../../../../runtime/scheduling/turns.js";
import { MemoryStore } from "../memory-store.js";
import {
  ancestorsOf,
  type ByteRange,
  childOf,
  type ObjectStore,
  type StoredObject,
  type StoreEntry,
} from "../object-store.js";
import { localPath, type PathCheck, pathCheck } from "./paths.js";
import { attempt, hasCode, openFile, versionOf } from "./read.js";
import { flushFile, writeFailure } from "./staging.js";

export { localPath };

/** The store for a path. A pipe can be read only once, so its bytes are kept in memory. */
export async function localStoreFor(
  given: string,
  permittedFolders: readonly string[] | undefined,
): Promise<ObjectStore> {
  const path = localPath(given);
  const check = pathCheck(given, permittedFolders);
  check(path);
  if (statsOf(path)?.isFIFO() !== true) return new LocalStore(check);
  const store = new MemoryStore();
  await store.put(
    path,
    attempt(path, () => fs.readFileSync(path)),
  );
  return store;
}

/** The machine's files. Whatever is looked up or written must pass the check. */
class LocalStore implements ObjectStore {
  readonly isLocal = true;

  constructor(private readonly check: PathCheck) {}

  async head(name: string): Promise<StoreEntry | undefined> {
    if (isTurnOver()) await waitForTurn();
    this.check(name);
    const stats = statsOf(name);
    return stats && entryOf(name, stats);
  }

  async list(folder: string, accepts: (child: string) => boolean): Promise<StoreEntry[]> {
    this.check(folder);
    const children = attempt(folder, () => fs.readdirSync(folder, { withFileTypes: true }));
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
    const hidden = join(dirname(name), `.tungstite-${randomUUID()}.tmp`);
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
