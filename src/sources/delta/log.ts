/** Replays a Delta Lake log, as far as is needed to tell which Parquet files hold the table's rows. */
import { QueryError } from "../../../runtime/errors.js";
import { decodeUtf8 } from "../../../runtime/utf8.js";
import type { IoContext } from "../files/format.js";
import { type InputFile, readRanges } from "../stores/input-file.js";
import { baseNameOf, childOf, type ObjectStore } from "../stores/object-store.js";
import type { Action } from "./actions.js";
import { readCheckpoint } from "./checkpoint.js";

export const DELTA_LOG = "_delta_log";

const COMMIT = /^\d{20}\.json$/;
/** A checkpoint in one file, or one of its parts and their number. */
const CLASSIC_CHECKPOINT = /^\d{20}\.checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet$/;

/** These change no row of a plain file, or are refused only where they are in use. */
const KNOWN_READER_FEATURES = new Set([
  "columnMapping",
  "deletionVectors",
  "timestampNtz",
  "typeWidening",
  "typeWidening-preview",
  "v2Checkpoint",
  "vacuumProtocolCheck",
  "variantType",
  "variantType-preview",
]);
const MAX_READER_VERSION = 3;

export interface DeltaVersion {
  readonly version: number;
  /** The full names of the files that hold its rows. */
  readonly files: ReadonlySet<string>;
}

export function deltaRefusal(root: string, reason: string): QueryError {
  const advice = "Read it with an engine that supports Delta Lake.";
  const message = `${root} is a Delta Lake table that cannot be read as plain Parquet: ${reason}. ${advice}`;
  return new QueryError("UNSUPPORTED_FEATURE", message);
}

export async function hasVersionAfter(
  store: ObjectStore,
  root: string,
  version: number,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const newer = await store.list(childOf(root, DELTA_LOG), (name) => versionOf(name) > version, signal);
  return newer.length > 0;
}

export async function latestVersion(
  store: ObjectStore,
  root: string,
  context: IoContext,
): Promise<DeltaVersion> {
  const entries = await store.list(childOf(root, DELTA_LOG), (name) => versionOf(name) >= 0, context.signal);
  const log = entries.map((entry): InputFile => ({ ...entry, store }));
  const version = log.reduce((latest, { name }) => Math.max(latest, versionOf(name)), 0);
  const state = new TableState(root);
  for (const file of filesToReplay(root, log, version)) {
    const isCommit = COMMIT.test(baseNameOf(file.name));
    state.apply(isCommit ? await readCommit(root, file, context) : await readCheckpoint(file, context));
  }
  return { version, files: state.plainFiles() };
}

/** NaN for a file that belongs to no version. */
function versionOf(name: string): number {
  return Number(/^(\d{20})\./.exec(baseNameOf(name))?.[1]);
}

/** The commits up to the latest, after a checkpoint if the first ones have been cleaned away. */
function filesToReplay(root: string, log: readonly InputFile[], latest: number): InputFile[] {
  const commits = new Map(
    log.filter(({ name }) => COMMIT.test(baseNameOf(name))).map((file) => [versionOf(file.name), file]),
  );
  const tail: InputFile[] = [];
  for (let file = commits.get(latest); file !== undefined; file = commits.get(latest - tail.length)) {
    tail.push(file);
  }
  tail.reverse();
  const missing = latest - tail.length;
  if (missing < 0) return tail;

  const checkpoints = new Map<string, InputFile[]>();
  for (const file of log) {
    const [match, partCount = "1"] = CLASSIC_CHECKPOINT.exec(baseNameOf(file.name)) ?? [];
    const version = versionOf(file.name);
    if (match === undefined || version < missing) continue;
    const key = `${version}.${partCount}`;
    const parts = [...(checkpoints.get(key) ?? []), file];
    if (parts.length === Number(partCount)) return [...parts, ...tail.slice(version - missing)];
    checkpoints.set(key, parts);
  }
  throw deltaRefusal(root, `its log lacks version ${missing}, and has no classic checkpoint from there on`);
}

async function readCommit(root: string, file: InputFile, { signal }: IoContext): Promise<Action[]> {
  const [bytes] = await readRanges(file, [{ start: 0, end: file.size }], signal);
  const lines = decodeUtf8(bytes).split("\n");
  try {
    return lines.filter((line) => line.trim() !== "").map((line) => ({ ...(JSON.parse(line) as Action) }));
  } catch {
    throw deltaRefusal(root, `its log entry ${baseNameOf(file.name)} is damaged`);
  }
}

class TableState {
  /** By their paths, which are relative to the root. */
  private readonly added = new Map<string, NonNullable<Action["add"]>>();
  private metaData: Action["metaData"];
  private protocol: Action["protocol"];

  constructor(private readonly root: string) {}

  /** Removals come first, since one commit removes and adds a file when it gives it a deletion vector. */
  apply(actions: readonly Action[]): void {
    for (const { remove } of actions) if (remove) this.added.delete(this.decoded(remove.path));
    for (const { add, metaData, protocol, sidecar } of actions) {
      if (add) this.added.set(this.decoded(add.path), add);
      if (sidecar) throw deltaRefusal(this.root, "its checkpoint has sidecar files");
      this.metaData = metaData ?? this.metaData;
      this.protocol = protocol ?? this.protocol;
    }
  }

  plainFiles(): Set<string> {
    const obstacle = this.obstacle();
    if (obstacle !== undefined) throw deltaRefusal(this.root, obstacle);
    return new Set(Array.from(this.added.keys(), (path) => childOf(this.root, path)));
  }

  /** Why the files alone would not give the table's rows. */
  private obstacle(): string | undefined {
    const { protocol, metaData } = this;
    const readerVersion = protocol?.minReaderVersion ?? 1;
    if (readerVersion > MAX_READER_VERSION) return `it needs a reader of version ${readerVersion}`;
    const feature = protocol?.readerFeatures?.find((name) => !KNOWN_READER_FEATURES.has(name));
    if (feature !== undefined) return `it uses the feature ${feature}`;
    const mapping = metaData?.configuration?.["delta.columnMapping.mode"] ?? "none";
    if (mapping !== "none") return "it uses column mapping";
    const partitionCount = metaData?.partitionColumns?.length ?? 0;
    for (const [path, { deletionVector }] of this.added) {
      if (deletionVector) return "it has deletion vectors";
      if (/^([a-z][a-z\d+]*:)?\/|(^|\/)\.\.\//i.test(path)) {
        return "its log names files by other than relative paths";
      }
      const namedPartitions = path
        .split("/")
        .slice(0, -1)
        .filter((folder) => folder.includes("="));
      if (namedPartitions.length < partitionCount) return "its partition values are only in its log";
    }
    return undefined;
  }

  private decoded(path: string): string {
    try {
      return decodeURIComponent(path).replace(/^\.\//, "");
    } catch {
      throw deltaRefusal(this.root, `its log has the invalid path ${path}`);
    }
  }
}
