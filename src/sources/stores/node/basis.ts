/** An overwrite that read its own target must not delete rows that came after it read. */
import { readdirSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { QueryError } from "../../../../runtime/errors.js";
import { isVisible, type StoredObject } from "../object-store.js";
import { isWithin, realLocation } from "./paths.js";
import { versionOf } from "./read.js";

/** What the query of a write has seen of local files. */
export interface Basis {
  /** The files and folders that it listed whole. */
  readonly roots: readonly string[];
  readonly files: readonly StoredObject[];
}

export function requireNothingUnseen(replaced: readonly string[], { roots, files }: Basis): void {
  const regions = roots.flatMap((root) => overlapsOf(realLocation(root), replaced));
  // A version names an inode, so it is the same through every link to the file.
  const seen = new Set(regions.length === 0 ? [] : files.map(({ version }) => version));
  for (const region of regions) {
    const unseen = firstUnseen(region, seen);
    if (unseen === undefined) continue;
    const reason = `${unseen} was written after this query read its files, and overwriting would lose its rows.`;
    throw new QueryError("CONCURRENT_WRITE", `${reason} Nothing was changed. Read the path again.`);
  }
}

function overlapsOf(root: string, places: readonly string[]): string[] {
  return places.flatMap((place) => {
    if (isWithin(place, root)) return [root];
    return isWithin(root, place) && relative(root, place).split(sep).every(isVisible) ? [place] : [];
  });
}

function firstUnseen(path: string, seen: ReadonlySet<string>): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory() !== true) {
    return stats?.isFile() === true && !seen.has(versionOf(stats)) ? path : undefined;
  }
  for (const child of readdirSync(path, { withFileTypes: true })) {
    // Replacing a link loses no rows.
    if (!isVisible(child.name) || child.isSymbolicLink()) continue;
    const unseen = firstUnseen(join(path, child.name), seen);
    if (unseen !== undefined) return unseen;
  }
  return undefined;
}
