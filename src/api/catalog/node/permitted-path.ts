import { realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** A test of whether a path, once `..` and symbolic links are followed, lies in one of the folders. */
export async function pathGuard(folders: readonly string[]): Promise<(path: string) => Promise<boolean>> {
  const roots = await Promise.all(folders.map((folder) => realLocation(resolve(folder))));
  return async (path) => {
    const location = await realLocation(resolve(path));
    return roots.some((root) => contains(root, location));
  };
}

export function absolutePath(path: string): string {
  return resolve(path);
}

/** A path that does not exist is judged by its nearest ancestor that does, so a refusal reveals nothing. */
async function realLocation(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(await realLocation(parent), basename(path));
  }
}

function contains(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}
