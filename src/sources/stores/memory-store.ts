import {
  type ByteRange,
  childOf,
  objectChanged,
  objectGone,
  type ObjectStore,
  type StoredObject,
  type StoreEntry,
} from "./object-store.js";

/** Objects in this thread's memory. As in a bucket, a folder exists while some name starts with it. */
export class MemoryStore implements ObjectStore {
  private readonly objects = new Map<string, { readonly entry: StoreEntry; readonly bytes: Uint8Array }>();
  private puts = 0;

  async head(name: string): Promise<StoreEntry | undefined> {
    const isFolder = (): boolean => this.namesUnder(name).length > 0;
    return this.objects.get(name)?.entry ?? (isFolder() ? folderEntry(name) : undefined);
  }

  async list(folder: string, accepts: (child: string) => boolean): Promise<StoreEntry[]> {
    const children = new Set(this.namesUnder(folder).map((name) => name.split("/")[0]));
    const names = [...children].filter(accepts).map((child) => childOf(folder, child));
    return names.map((name) => this.objects.get(name)?.entry ?? folderEntry(name));
  }

  async read({ name, version }: StoredObject, ranges: readonly ByteRange[]): Promise<Uint8Array[]> {
    const object = this.objects.get(name);
    if (object === undefined) throw objectGone(name);
    if (object.entry.version !== version) throw objectChanged(name);
    return ranges.map(({ start, end }) => object.bytes.subarray(start, end));
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    const entry: StoreEntry = { kind: "file", name, size: bytes.length, version: String(++this.puts) };
    this.objects.set(name, { entry, bytes: new Uint8Array(bytes) });
  }

  async putIfAbsent(name: string, bytes: Uint8Array): Promise<boolean> {
    if (this.objects.has(name)) return false;
    await this.put(name, bytes);
    return true;
  }

  /** Relative to the folder. */
  private namesUnder(folder: string): string[] {
    const prefix = childOf(folder, "");
    return [...this.objects.keys()].flatMap((name) =>
      name.startsWith(prefix) ? name.slice(prefix.length) : [],
    );
  }
}

function folderEntry(name: string): StoreEntry {
  return { kind: "folder", name, size: 0, version: "" };
}
