import { QueryError } from "../../../runtime/errors.js";

/**
 * Named bytes, wherever they are kept. A name is a whole path or URL, with `/` between its parts.
 * Every call is made on the thread that runs the query, so a store may hold connections and callbacks.
 */
export interface ObjectStore {
  /** Set if its names are those of the machine's files, which a worker can open by itself. */
  readonly isLocal?: boolean;
  /** What has this name now, if anything. */
  head(name: string, signal?: AbortSignal): Promise<StoreEntry | undefined>;
  /** What lies directly in a folder, in any order. Only children whose own names are accepted are looked at. */
  list(folder: string, accepts: (child: string) => boolean, signal?: AbortSignal): Promise<StoreEntry[]>;
  /** The bytes of each range, which the caller does not change. It fails if the object has another version by now. */
  read(object: StoredObject, ranges: readonly ByteRange[], signal?: AbortSignal): Promise<Uint8Array[]>;
  /** Makes or replaces an object. A reader sees all of it or none of it. */
  put(name: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void>;
  /** Like `put`, but gives false and changes nothing if the name is taken. Of several rivals, exactly one wins. */
  putIfAbsent(name: string, bytes: Uint8Array, signal?: AbortSignal): Promise<boolean>;
}

export interface StoredObject {
  readonly name: string;
  readonly size: number;
  /** Differs after every change, as an ETag does. A folder's follows its children's names, or is empty. */
  readonly version: string;
}

export interface StoreEntry extends StoredObject {
  readonly kind: "file" | "folder";
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export function schemeOf(url: string): string | undefined {
  return /^([a-z][a-z\d+]+):\/\//i.exec(url)?.[1];
}

export function childOf(folder: string, child: string): string {
  return folder.endsWith("/") ? folder + child : `${folder}/${child}`;
}

export function baseNameOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** `/`, `C:/`, `//server/share/` or `s3://bucket/` */
const ROOT = /^(([a-z][a-z\d+]+:\/|\/\/[^/]+)\/[^/]*|[a-z]:)?\/?/i;

/** Undefined for the root of a store. */
export function parentOf(name: string): string | undefined {
  const root = ROOT.exec(name)?.[0] ?? "";
  if (name === root) return undefined;
  return name.slice(0, Math.max(root.length, name.lastIndexOf("/")));
}

/** The folders that hold something, from the nearest up to the root. */
export function ancestorsOf(name: string): string[] {
  const parent = parentOf(name);
  return parent === undefined ? [] : [parent, ...ancestorsOf(parent)];
}

/** Markers, checksums and unfinished writes start with `_` or a dot. A partition's name may too. */
export function isVisible(name: string): boolean {
  return !name.startsWith(".") && !/^_[^=]*$/.test(name);
}

const ADVICE = "Read it again, or use REFRESH TABLE, to see the rows as they are now.";

export function objectChanged(name: string): QueryError {
  const reason = `The file ${name} has changed since it was opened. ${ADVICE}`;
  return new QueryError("FAILED_READ_FILE.NO_HINT", reason);
}

export function objectGone(name: string): QueryError {
  return new QueryError("FAILED_READ_FILE.FILE_NOT_EXIST", `The file ${name} no longer exists. ${ADVICE}`);
}
