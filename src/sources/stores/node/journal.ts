/**
 * A commit is a list of renames, and the last one completes it. The list is stored first, so that whoever finds
 * a commit half done can undo it. Every rename leads into or out of the writer's workspace, and so what the
 * workspace holds tells which have been made.
 */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import type { PathCheck } from "./paths.js";
import { hasCode } from "./read.js";

const JOURNAL = "journal.json";
const VERSION = 1;

export interface Move {
  /** `install` brings new data from the workspace to its place. `displace` takes old data the other way. */
  readonly kind: "install" | "displace";
  /** Relative to the workspace. */
  readonly staged: string;
  /** Relative to the folder that holds the target. */
  readonly place: string;
}

/** The two folders that the paths of moves start from. */
export interface Site {
  readonly workspace: string;
  readonly folder: string;
}

/** `onProgress` is called before each move. */
export function applyMoves(site: Site, moves: readonly Move[], onProgress: () => void): void {
  if (moves.length > 1) writeJournal(site, moves);
  for (const move of moves) {
    onProgress();
    const [staged, place] = endsOf(site, move);
    if (move.kind === "install") fs.renameSync(staged, place);
    else fs.renameSync(place, staged);
  }
}

export function isHalfDone(site: Site): boolean {
  return unfinishedMoves(site).length > 0;
}

/** Puts the old data back, unless the commit is complete. It can itself be interrupted and begun again. */
export function rollBack(site: Site, check: PathCheck, onProgress: () => void): void {
  for (const move of unfinishedMoves(site).toReversed()) {
    onProgress();
    const [staged, place] = endsOf(site, move);
    const wasMade = exists(staged) === (move.kind === "displace");
    if (!wasMade) continue;
    check(dirname(staged));
    check(dirname(place));
    const [from, to] = move.kind === "install" ? [place, staged] : [staged, place];
    // What another program has made or deleted there since is newer, and stays so.
    if (exists(from) && !exists(to) && exists(dirname(to))) fs.renameSync(from, to);
  }
}

function endsOf({ workspace, folder }: Site, { staged, place }: Move): [string, string] {
  return [join(workspace, staged), join(folder, place)];
}

function exists(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function writeJournal({ workspace }: Site, moves: readonly Move[]): void {
  const draft = join(workspace, `${JOURNAL}.tmp`);
  const descriptor = fs.openSync(draft, "w");
  try {
    fs.writeFileSync(descriptor, JSON.stringify({ version: VERSION, moves }));
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  fs.renameSync(draft, join(workspace, JOURNAL));
}

/** None if the commit has not begun, is a single rename, or is complete. */
function unfinishedMoves(site: Site): readonly Move[] {
  const path = join(site.workspace, JOURNAL);
  let text: string;
  try {
    text = fs.readFileSync(path, "utf8");
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return [];
    throw error;
  }
  const { version, moves } = JSON.parse(text) as { version: unknown; moves: readonly Move[] };
  if (version !== VERSION) throw new Error(`${path} has version ${version}, which needs a newer Tungstite`);
  const [lastStaged] = endsOf(site, moves[moves.length - 1]);
  return exists(lastStaged) ? moves : [];
}
