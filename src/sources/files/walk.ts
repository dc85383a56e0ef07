import { globPattern, isGlob } from "../stores/glob.js";
import type { InputFile } from "../stores/input-file.js";
import {
  baseNameOf,
  childOf,
  isVisible,
  type ObjectStore,
  parentOf,
  type StoreEntry,
} from "../stores/object-store.js";

export interface PathListing {
  /** The part of the path that is no pattern. */
  readonly root: string;
  readonly isPattern: boolean;
  readonly files: readonly InputFile[];
  /** For each folder that was listed, hidden names too. */
  readonly childNames: ReadonlyMap<string, ReadonlySet<string>>;
}

function byName(left: StoreEntry, right: StoreEntry): number {
  return left.name < right.name ? -1 : 1;
}

/** One pass over the folders that a path leads to. */
export class Walk {
  private readonly folders: StoreEntry[] = [];
  private readonly childNames = new Map<string, Set<string>>();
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
    if (matches.length === 0) return undefined;
    return {
      root,
      isPattern: segments.length > 0,
      files: [...this.files.values()],
      childNames: this.childNames,
    };
  }

  /** Whether a folder has changed since just before it was listed. */
  async isOutdated(): Promise<boolean> {
    for (const { name, version } of this.folders) {
      if (version !== "" && (await this.store.head(name, this.signal))?.version !== version) return true;
    }
    return false;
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
    const names = new Set<string>();
    this.folders.push(folder);
    this.childNames.set(folder.name, names);
    const notesAndAccepts = (name: string): boolean => {
      names.add(name);
      return accepts(name);
    };
    return (await this.store.list(folder.name, notesAndAccepts, this.signal)).sort(byName);
  }
}
