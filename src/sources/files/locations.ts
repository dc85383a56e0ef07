import { type ObjectStore, schemeOf } from "../stores/object-store.js";
import { accessDenied, type IoContext } from "./format.js";

/** A store, and a name in it. */
export interface Location {
  readonly store: ObjectStore;
  readonly name: string;
}

/** Where a path or a URL leads. */
export async function locationOf(path: string, context: IoContext): Promise<Location> {
  const name = await storedName(path, context);
  const store = storeOfUrl(path, context);
  if (store === undefined) {
    const { storeToRead } = await import("../stores/node/local-store.js");
    return { store: await storeToRead(path, context.permittedFolders), name };
  }
  if (context.permittedFolders !== undefined) throw accessDenied(path);
  return { store, name };
}

/** A path as its store spells it. */
export async function storedName(path: string, context: IoContext): Promise<string> {
  if (storeOfUrl(path, context) !== undefined) return path.replace(/\/+$/, "");
  return (await import("../stores/node/paths.js")).localPath(path);
}

function storeOfUrl(path: string, { stores }: IoContext): ObjectStore | undefined {
  return stores?.get(schemeOf(path)?.toLowerCase() ?? "");
}
