/** Keeps the paths that SQL text names inside the folders that the session allows. */
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { accessDenied } from "../../files/format.js";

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
function realLocation(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realLocation(parent), basename(path));
  }
}
