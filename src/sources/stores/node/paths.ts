/** Local paths, and the check that keeps those of SQL text inside the folders that the session allows. */
import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { unsupported } from "../../../../runtime/errors.js";
import { accessDenied } from "../../files/format.js";
import { schemeOf } from "../object-store.js";
import { attempt, hasCode } from "./read.js";

/** The absolute form of a path or a `file:` URL, with `/` between its parts on every system. */
export function localPath(path: string): string {
  const isUrl = path.startsWith("file:");
  const scheme = schemeOf(path);
  if (scheme !== undefined && !isUrl) throw unsupported(`The file system \`${scheme}\` of ${path}`);
  return resolve(isUrl ? attempt(path, () => fileURLToPath(path)) : path).replaceAll(sep, "/");
}

const MAX_LINKS = 8;

export type PathCheck = (path: string) => void;

/** Refuses `given` when it leads to a path whose real place, after symbolic links, is in none of the folders. */
export function pathCheck(given: string, folders: readonly string[] | undefined): PathCheck {
  const roots = folders?.map((folder) => realLocation(resolve(folder)));
  return (path) => {
    if (roots === undefined) return;
    const location = realLocation(path);
    if (!roots.some((root) => isWithin(root, location))) throw accessDenied(given);
  };
}

export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** A path that does not exist is judged by its nearest ancestor that does, so a refusal reveals nothing. */
export function realLocation(path: string, linksLeft = MAX_LINKS): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (dirname(path) === path) return path;
    const parent = realLocation(dirname(path), linksLeft);
    // A link leads nowhere while its target is being replaced.
    const isDangling =
      hasCode(error, "ENOENT") && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (isDangling !== true || linksLeft === 0) return join(parent, basename(path));
    return realLocation(resolve(parent, readlinkSync(path)), linksLeft - 1);
  }
}
