import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { QueryError, unsupported } from "../../../../runtime/errors.js";
import { suggestion } from "../../../../runtime/suggest.js";
import { globPattern, isGlob } from "../glob.js";
import { fileOfBytes, type InputFile } from "../input-file.js";
import { isWithin, type PathCheck, pathCheck } from "./permitted.js";
import { attempt } from "./read.js";

export interface ListedFile {
  readonly file: InputFile;
  /** The folders between the root of the data set and the file. */
  readonly folders: readonly string[];
}

interface ListOptions {
  /** The root of the data set, where that is above the path. */
  readonly basePath: string | undefined;
  readonly nameFilter: RegExp | undefined;
  readonly permittedFolders?: readonly string[] | undefined;
}

/** The data files that a path or a glob stands for, in the order of their names. */
export function listFiles(
  pathOrGlob: string,
  { basePath, nameFilter, permittedFolders }: ListOptions,
): ListedFile[] {
  const path = localPath(pathOrGlob);
  const check = pathCheck(pathOrGlob, permittedFolders);
  check(path);
  const isPattern = isGlob(path) && !existsSync(path);
  const matches = isPattern ? expandGlob(path, check) : [path].filter(existsSync);
  if (pathOrGlob === "" || matches.length === 0) throw notFound(pathOrGlob, path);

  const root = basePath === undefined ? fixedPart(path, isPattern) : localPath(basePath);
  const files = new Map(
    matches.flatMap((match) => filesUnder(match, [], check)).map((file) => [file.name, file]),
  );
  return [...files.values()]
    .filter((file) => nameFilter?.test(basename(file.name)) ?? true)
    .map((file) => ({ file, folders: foldersBetween(root, dirname(file.name)) }));
}

/** The absolute form of a path or a `file:` URL. */
export function localPath(path: string): string {
  if (path.startsWith("file:")) return attempt(path, () => fileURLToPath(path));
  const scheme = /^([a-z][a-z0-9+]+):\/\//i.exec(path)?.[1];
  if (scheme !== undefined) throw unsupported(`The file system \`${scheme}\` of ${path}`);
  return resolve(path);
}

function foldersBetween(root: string, folder: string): string[] {
  return isWithin(root, folder) ? relative(root, folder).split(sep).filter(Boolean) : [];
}

function fixedPart(path: string, isPattern: boolean): string {
  return isPattern && isGlob(path) && !existsSync(path) ? fixedPart(dirname(path), true) : path;
}

function notFound(given: string, path: string): QueryError {
  let hint = "";
  try {
    hint = suggestion(basename(path), readdirSync(dirname(path)));
  } catch {
    // Without a folder to look in there is nothing to suggest.
  }
  return new QueryError("PATH_NOT_FOUND", `There is no file or folder at \`${given}\`.${hint}`);
}

/** Markers, checksums and unfinished writes start with `_` or a dot. A partition's name may too. */
function visibleNames(folder: string): string[] {
  const isHidden = (name: string): boolean => name.startsWith(".") || /^_[^=]*$/.test(name);
  return attempt(folder, () => readdirSync(folder))
    .filter((name) => !isHidden(name))
    .sort();
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function filesUnder(path: string, ancestors: readonly string[], check: PathCheck): InputFile[] {
  check(path);
  const stats = attempt(path, () => statSync(path));
  if (stats.isFile()) return [{ name: path, size: stats.size, modified: stats.mtimeMs, bytes: null }];
  if (stats.isDirectory()) {
    const real = realpathSync(path);
    if (ancestors.includes(real)) return [];
    return visibleNames(path).flatMap((name) => filesUnder(join(path, name), [...ancestors, real], check));
  }
  // A pipe can be read only once, and is read only where it is named.
  if (!stats.isFIFO() || ancestors.length > 0) return [];
  const bytes = attempt(path, () => readFileSync(path));
  return [fileOfBytes(bytes, path)];
}

function expandGlob(glob: string, check: PathCheck): string[] {
  const root = fixedPart(glob, true);
  let paths = [root];
  for (const segment of relative(root, glob).split(sep)) {
    const folders = paths.filter(isFolder);
    folders.forEach(check);
    paths = folders.flatMap((folder) => matchesIn(folder, segment));
  }
  return paths;
}

function matchesIn(folder: string, segment: string): string[] {
  if (existsSync(join(folder, segment))) return [join(folder, segment)];
  if (!isGlob(segment)) return [];
  if (segment === "**") {
    const children = attempt(folder, () => readdirSync(folder, { withFileTypes: true }));
    const visible = new Set(visibleNames(folder));
    const folders = children.filter((child) => child.isDirectory() && visible.has(child.name));
    return [folder, ...folders.flatMap(({ name }) => matchesIn(join(folder, name), segment)).sort()];
  }
  const pattern = globPattern(segment);
  return visibleNames(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}
