/** Finds the data files that paths and globs stand for, in any store. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { globPattern } from "../stores/glob.js";
import type { InputFile } from "../stores/input-file.js";
import { MemoryStore } from "../stores/memory-store.js";
import { baseNameOf, childOf, parentOf, type StoreEntry } from "../stores/object-store.js";
import type { FileFormat, IoContext, SourceInput } from "./format.js";
import { type Location, locationOf, storedName } from "./locations.js";
import type { Options } from "./options.js";
import { currentFiles, type FreshnessCheck } from "./table-formats.js";
import { type PathListing, Walk } from "./walk.js";

export interface ListedFile {
  readonly file: InputFile;
  /** The folders between the root of the data set and the file. */
  readonly folders: readonly string[];
}

export interface Listing {
  /** Those of each path are in the order of their names. */
  readonly listed: readonly ListedFile[];
  readonly checks: readonly FreshnessCheck[];
  /** The local files and folders that are listed whole. */
  readonly localRoots: readonly string[];
}

type CurrentListing = PathListing & Pick<Listing, "checks">;

/** A folder that never rests is then taken as it was found. A scan still fails on a file that has been replaced. */
const MAX_ATTEMPTS = 5;

export async function listInput(
  format: FileFormat,
  input: SourceInput,
  options: Options,
  context: IoContext,
): Promise<Listing> {
  if (input instanceof Uint8Array) {
    return { listed: [{ file: await fileOfBytes(input), folders: [] }], checks: [], localRoots: [] };
  }
  const filter = options.text("pathGlobFilter");
  const nameFilter = filter === undefined ? undefined : globPattern(filter);
  const basePath = options.text("basePath");
  const base = basePath === undefined ? undefined : await storedName(basePath, context);
  const ignoresFolders = options.boolean("recursiveFileLookup") === true;

  const listed: ListedFile[] = [];
  const allChecks: FreshnessCheck[] = [];
  const localRoots: string[] = [];
  for (const path of [input].flat()) {
    const location = await locationOf(path, context);
    const { root, isPattern, files, checks } = await listPath(path, location, format, context);
    if (location.store.isLocal === true && !isPattern && nameFilter === undefined && checks.length === 0) {
      localRoots.push(root);
    }
    allChecks.push(...checks);
    for (const file of files.filter(({ name }) => nameFilter?.test(baseNameOf(name)) ?? true)) {
      listed.push({ file, folders: ignoresFolders ? [] : foldersBetween(base ?? root, file.name) });
    }
  }
  return { listed, checks: allChecks, localRoots };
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

/** Lists again while writers interfere, so that the files are those of one moment. */
async function listPath(
  path: string,
  location: Location,
  format: FileFormat,
  context: IoContext,
): Promise<CurrentListing> {
  const { store, name } = location;
  for (let attempt = 1; ; attempt++) {
    const isLast = attempt === MAX_ATTEMPTS;
    try {
      const walk = new Walk(store, context.signal);
      const listing = path === "" ? undefined : await walk.list(name);
      if (listing === undefined) throw await notFound(path, location);
      if (!isLast && (await walk.isOutdated())) continue;
      if (format !== "parquet") return { ...listing, checks: [] };
      return { ...listing, ...(await currentFiles(store, listing, context)) };
    } catch (error) {
      const isGone = error instanceof QueryError && error.errorClass === "FAILED_READ_FILE.FILE_NOT_EXIST";
      if (isLast || !isGone) throw error;
    }
  }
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
