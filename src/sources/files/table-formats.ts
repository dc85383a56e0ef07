/** In the folder of a Delta Lake, Iceberg or Hudi table, only the table's metadata tells which files count. */
import { QueryError } from "../../../runtime/errors.js";
import { DELTA_LOG, deltaRefusal, hasVersionAfter, latestVersion } from "../delta/log.js";
import type { InputFile } from "../stores/input-file.js";
import { baseNameOf, childOf, isVisible, type ObjectStore, parentOf } from "../stores/object-store.js";
import type { IoContext } from "./format.js";
import type { PathListing } from "./walk.js";

const TABLE_FORMATS = [
  { name: "Delta Lake", marker: DELTA_LOG, holds: undefined },
  { name: "Hudi", marker: ".hoodie", holds: undefined },
  { name: "Iceberg", marker: "metadata", holds: /\.metadata\.json(\.gz)?$/ },
] as const;

interface TableRoot {
  readonly format: (typeof TABLE_FORMATS)[number]["name"];
  readonly root: string;
}

/** Fails if the files that were listed no longer hold current rows, although they are unchanged. */
export type FreshnessCheck = (signal: AbortSignal | undefined) => Promise<void>;

export async function refuseWriteIntoTable(store: ObjectStore, name: string): Promise<void> {
  const table = await new TableFinder(store, new Map()).around(name);
  if (table === undefined) return;
  const reason = `Cannot write plain files to ${name}: they would damage the ${table.format} table at ${table.root}.`;
  throw new QueryError("UNSUPPORTED_FEATURE", `${reason} Write to another folder.`);
}

/** The listed files that hold current rows. A file that is named by itself is taken as it is. */
export async function currentFiles(
  store: ObjectStore,
  listing: PathListing,
  context: IoContext,
): Promise<{ files: readonly InputFile[]; checks: FreshnessCheck[] }> {
  const { root: path, files } = listing;
  if (files[0]?.name === path) return { files, checks: [] };
  const finder = new TableFinder(store, listing.childNames);
  const filesByTable = new Map<TableRoot, InputFile[]>();
  for (const file of files) {
    const table = await finder.around(parentOf(file.name) as string);
    if (table === undefined) continue;
    if (!filesByTable.has(table)) filesByTable.set(table, []);
    filesByTable.get(table)?.push(file);
  }

  const outdated = new Set<InputFile>();
  const checks: FreshnessCheck[] = [];
  for (const [{ format, root }, listed] of filesByTable) {
    if (format !== "Delta Lake") {
      const reason = `${root} is an Apache ${format} table, which is not supported. Its Parquet files may hold deleted rows.`;
      throw new QueryError("UNSUPPORTED_FEATURE", reason);
    }
    const { version, files: current } = await latestVersion(store, root, context);
    const kept = listed.filter(({ name }) => current.has(name));
    if (kept.length === 0) throw deltaRefusal(root, `its latest version has no file in ${path}`);
    if (!listing.isPattern) checkComplete(root, current, path, kept);
    for (const file of listed) if (!current.has(file.name)) outdated.add(file);
    checks.push(stillCurrent(store, root, version, kept, context));
  }
  return { files: files.filter((file) => !outdated.has(file)), checks };
}

function checkComplete(
  root: string,
  current: ReadonlySet<string>,
  path: string,
  kept: readonly InputFile[],
): void {
  const found = new Set(kept.map(({ name }) => name));
  const missing = [...current].find((name) => name.startsWith(childOf(path, "")) && !found.has(name));
  if (missing === undefined) return;
  const reason = `The file ${missing} is missing from the Delta Lake table at ${root}.`;
  throw new QueryError("FAILED_READ_FILE.FILE_NOT_EXIST", reason);
}

/** Delta Lake leaves a file where it is when it deletes its rows. */
function stillCurrent(
  store: ObjectStore,
  root: string,
  listedVersion: number,
  files: readonly InputFile[],
  context: IoContext,
): FreshnessCheck {
  let checkedVersion = listedVersion;
  return async (signal) => {
    if (!(await hasVersionAfter(store, root, checkedVersion, signal))) return;
    const latest = await latestVersion(store, root, { ...context, signal });
    if (!files.every(({ name }) => latest.files.has(name))) {
      const reason = `Rows of the Delta Lake table at ${root} have changed since it was opened.`;
      throw new QueryError("FAILED_READ_FILE.NO_HINT", `${reason} Read it again, or use REFRESH TABLE.`);
    }
    checkedVersion = latest.version;
  };
}

class TableFinder {
  private readonly known = new Map<string, TableRoot | undefined>();

  /** `childNames` spares a look into the folders that have just been listed. */
  constructor(
    private readonly store: ObjectStore,
    private readonly childNames: PathListing["childNames"],
  ) {}

  /** The table that a folder is part of. What lies in a hidden folder is no part of the table above it. */
  async around(folder: string): Promise<TableRoot | undefined> {
    if (this.known.has(folder)) return this.known.get(folder);
    const parent = isVisible(baseNameOf(folder)) ? parentOf(folder) : undefined;
    const table = (await this.at(folder)) ?? (parent === undefined ? undefined : await this.around(parent));
    this.known.set(folder, table);
    return table;
  }

  private async at(root: string): Promise<TableRoot | undefined> {
    for (const { name, marker, holds } of TABLE_FORMATS) {
      if (this.childNames.get(root)?.has(marker) === false) continue;
      const folder = childOf(root, marker);
      // A folder above the path may be closed to this reader.
      const entry = await this.store.head(folder).catch(() => undefined);
      if (entry?.kind !== "folder") continue;
      const evidence = holds && (await this.store.list(folder, (child) => holds.test(child)).catch(() => []));
      if (evidence?.length !== 0) return { format: name, root };
    }
    return undefined;
  }
}
