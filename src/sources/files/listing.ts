/** Finds the data files that paths and globs stand for, in any store. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { globPattern, isGlob } from "../stores/glob.js";
import type { InputFile } from "../stores/input-file.js";
import { MemoryStore } from "../stores/memory-store.js";
import { baseNameOf, childOf, type ObjectStore, parentOf, type StoreEntry } from "../stores/object-store.js";
import type { IoContext, SourceInput } from "./format.js";
import { type Location, locationOf, storedName } from "./locations.js";
import type { Options } from "./options.js";

export interface ListedFile {
  readonly file: InputFile;
  /** The folders between the root of the data set and the file. */
  readonly folders: readonly string[];
}

/** The files of each path are in the order of their names. */
export async function listInput(
  input: SourceInput,
  options: Options,
  context: IoContext,
): Promise<ListedFile[]> {
  if (input instanceof Uint8Array) return [{ file: await fileOfBytes(input), folders: [] }];
  const filter = options.text("pathGlobFilter");
  const nameFilter = filter === undefined ? undefined : globPattern(filter);
  const basePath = options.text("basePath");
  const base = basePath === undefined ? undefined : await storedName(basePath, context);
  const ignoresFolders = options.boolean("recursiveFileLookup") === true;

  const listed: ListedFile[] = [];
  for (const path of [input].flat()) {
    const { root, files } = await listPath(path, context);
    for (const file of files.filter(({ name }) => nameFilter?.test(baseNameOf(name)) ?? true)) {
      listed.push({ file, folders: ignoresFolders ? [] : foldersBetween(base ?? root, file.name) });
    }
  }
  return listed;
}

async function fileOfBytes(bytes: Uint8Array): Promise<InputFile> {
  const [store, name] = [new MemoryStore(), "the given bytes"];
  await store.put(name, bytes);
  return { ...((await store.head(name)) as StoreEntry), store };
}

function foldersBetween(root: string, file: string): string[] {
  const prefix = childOf(root, "");
  return file.startsWith(prefix) ? file.slice(prefix.length).split("/").slice(0, -1) : [];
}

interface PathListing {
  /** The part of the path that is no pattern. */
  readonly root: string;
  readonly files: readonly InputFile[];
}

async function listPath(path: string, context: IoContext): Promise<PathListing> {
  const location = await locationOf(path, context);
  const listing =
    path === "" ? undefined : await new Walk(location.store, context.signal).list(location.name);
  if (listing === undefined) throw await notFound(path, location);
  return listing;
}

async function notFound(path: string, { store, name }: Location): Promise<QueryError> {
  const siblings: string[] = [];
  const note = (sibling: string): boolean => {
    siblings.push(sibling);
    return false;
  };
  // Without a folder to look in there is nothing to suggest.
  await store.list(parentOf(name) ?? name, note).catch(() => undefined);
  const hint = suggestion(baseNameOf(name), siblings);
  return new QueryError("PATH_NOT_FOUND", `There is no file or folder at \`${path}\`.${hint}`);
}

/** Markers, checksums and unfinished writes start with `_` or a dot. A partition's name may too. */
function isVisible(name: string): boolean {
  return !name.startsWith(".") && !/^_[^=]*$/.test(name);
}

function byName(left: StoreEntry, right: StoreEntry): number {
  return left.name < right.name ? -1 : 1;
}

/** One pass over the folders that a path leads to. */
class Walk {
  private readonly files = new Map<string, InputFile>();

  constructor(
    private readonly store: ObjectStore,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Undefined if nothing matches. A name that exists is no pattern, whatever its characters. */
  async list(name: string): Promise<PathListing | undefined> {
    const segments: string[] = [];
    let root = name;
    let entry = await this.store.head(root, this.signal);
    while (entry === undefined && isGlob(root) && parentOf(root) !== undefined) {
      segments.unshift(baseNameOf(root));
      root = parentOf(root) as string;
      entry = await this.store.head(root, this.signal);
    }
    let matches = entry === undefined ? [] : [entry];
    for (const segment of segments) matches = await this.matchesIn(matches, segment);
    for (const match of matches) await this.collect(match);
    return matches.length === 0 ? undefined : { root, files: [...this.files.values()] };
  }

  private async collect(entry: StoreEntry): Promise<void> {
    const { kind, name, size, version } = entry;
    if (kind === "file") this.files.set(name, { name, size, version, store: this.store });
    else for (const child of await this.childrenOf(entry, isVisible)) await this.collect(child);
  }

  private async matchesIn(entries: readonly StoreEntry[], segment: string): Promise<StoreEntry[]> {
    const matches: StoreEntry[][] = [];
    for (const folder of entries.filter(({ kind }) => kind === "folder")) {
      const literal = await this.store.head(childOf(folder.name, segment), this.signal);
      if (literal !== undefined) matches.push([literal]);
      else if (isGlob(segment)) matches.push(await this.expand(folder, segment));
    }
    return matches.flat();
  }

  private async expand(folder: StoreEntry, glob: string): Promise<StoreEntry[]> {
    if (glob === "**") {
      const below = await this.matchesIn(await this.childrenOf(folder, isVisible), glob);
      return [folder, ...below.sort(byName)];
    }
    const pattern = globPattern(glob);
    return this.childrenOf(folder, (name) => isVisible(name) && pattern.test(name));
  }

  private async childrenOf(folder: StoreEntry, accepts: (name: string) => boolean): Promise<StoreEntry[]> {
    this.signal?.throwIfAborted();
    return (await this.store.list(folder.name, accepts, this.signal)).sort(byName);
  }
}
