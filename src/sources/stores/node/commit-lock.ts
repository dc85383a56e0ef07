/**
 * Lets one writer at a time commit to a path, across processes. The lock is a folder beside the path, and is held
 * while a workspace is in it. A writer takes it by renaming its own folder to that name, which fails unless the
 * lock is empty. The workspace of a writer that seems dead is taken over by renaming it. All that a writer does
 * goes through the old name, so one that was only slow can change nothing from then on.
 */
import * as fs from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { applyMoves, isHalfDone, type Move, rollBack, type Site } from "./journal.js";
import { pathCheck } from "./paths.js";
import { hasCode } from "./read.js";

const SUFFIX = ".tungstite-lock";
/** Leaves space for the suffix in any file system. Paths that then share a lock only wait for each other. */
const MAX_NAME_CHARACTERS = 50;
/** A holder whose process cannot be looked up counts as dead after this long without a sign of life. */
const SILENCE_MILLISECONDS = 10_000;
const MAX_PAUSE_MILLISECONDS = 20;

/** A process id means something only on its machine, and there only in its container. */
const MACHINE = `${hostname().slice(0, 64)}-${processNamespace()}`.replace(/[^a-z\d]/gi, "-");

function processNamespace(): string {
  try {
    return fs.readlinkSync("/proc/self/ns/pid");
  } catch {
    return "";
  }
}

/** Tells who works in it. */
export function newWorkspaceName(): string {
  return `${MACHINE}_${process.pid}_${crypto.randomUUID()}`;
}

/** A name in a folder for what is not yet, or no longer, part of its data. */
export function temporaryIn(folder: string): string {
  return join(folder, `.tungstite-${crypto.randomUUID()}.tmp`);
}

export function isLockName(name: string): boolean {
  return name.startsWith(".") && name.endsWith(SUFFIX);
}

export function lockOf(path: string): string {
  return join(dirname(path), `.${[...basename(path)].slice(0, MAX_NAME_CHARACTERS).join("")}${SUFFIX}`);
}

/**
 * Makes all the moves that `plan` gives once no other writer can interfere, or none of them. The workspace is
 * alone in a temporary folder beside the target. What is left of it is in that folder afterwards.
 */
export async function commitUnderLock(
  target: string,
  workspace: string,
  plan: (workspace: string) => readonly Move[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const lock = lockOf(target);
  while (!tryLock(lock, workspace)) await outlast(lock, () => true, signal);
  const site = siteIn(lock, basename(workspace));
  try {
    applyMoves(site, plan(site.workspace), heartbeat(site));
  } catch (error) {
    // If this fails too, the workspace stays in the lock, where the next reader or writer finds it.
    rollBack(site, () => undefined, heartbeat(site));
    release(site, dirname(workspace));
    throw error;
  }
  release(site, dirname(workspace));
}

/** Waits until no commit under this lock is half done, and undoes one whose writer is dead. True if there was one. */
export function awaitCommit(lock: string, signal: AbortSignal | undefined): Promise<boolean> {
  return outlast(lock, isHalfDone, signal);
}

function siteIn(lock: string, workspaceName: string): Site {
  return { workspace: join(lock, workspaceName), folder: dirname(lock) };
}

function tryLock(lock: string, workspace: string): boolean {
  touch(workspace);
  // Windows does not rename onto an empty folder, and calls a name that is taken a lack of permission.
  removeIfEmpty(lock);
  try {
    fs.renameSync(dirname(workspace), lock);
    return true;
  } catch (error) {
    if (hasCode(error, "ENOTEMPTY", "EEXIST")) return false;
    if (process.platform === "win32" && hasCode(error, "EPERM") && fs.existsSync(lock)) return false;
    throw error;
  }
}

/** Returns when the lock has no holder that matters, and tells whether it had one. */
async function outlast(
  lock: string,
  matters: (site: Site) => boolean,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  for (let round = 0; ; round++) {
    signal?.throwIfAborted();
    const holder = holderOf(lock);
    if (holder === undefined || !matters(siteIn(lock, holder))) return round > 0;
    if (seemsDead(join(lock, holder))) await takeOver(lock, holder);
    else await sleep(Math.min(2 ** round, MAX_PAUSE_MILLISECONDS));
  }
}

function holderOf(lock: string): string | undefined {
  try {
    // A workspace sorts after what a desktop may leave beside it, such as `.DS_Store`.
    return fs.readdirSync(lock).sort().at(-1);
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

function seemsDead(workspace: string): boolean {
  const [machine, processId] = basename(workspace).split("_");
  if (machine === MACHINE && !isRunning(Number(processId))) return true;
  const stats = fs.lstatSync(workspace, { throwIfNoEntry: false });
  return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) > SILENCE_MILLISECONDS;
}

function isRunning(processId: number): boolean {
  try {
    // The signal 0 is never sent: it only asks whether the process exists.
    return process.kill(processId, 0);
  } catch (error) {
    return !hasCode(error, "ESRCH");
  }
}

async function takeOver(lock: string, holder: string): Promise<void> {
  // A lock may have come with downloaded data, so nothing that it names may lead out of its folder.
  const check = pathCheck(lock, [dirname(lock)]);
  check(join(lock, holder));
  const site = siteIn(lock, newWorkspaceName());
  const remains = temporaryIn(site.folder);
  try {
    fs.renameSync(join(lock, holder), site.workspace);
    touch(site.workspace);
    rollBack(site, check, heartbeat(site));
  } catch (error) {
    // Somebody else has taken it over.
    if (hasCode(error, "ENOENT")) return;
    throw error;
  }
  release(site, remains);
  await fs.promises.rm(remains, { recursive: true, force: true });
}

function release({ workspace }: Site, destination: string): void {
  try {
    fs.renameSync(workspace, destination);
  } catch (error) {
    if (!hasCode(error, "ENOENT")) throw error;
  }
  removeIfEmpty(dirname(workspace));
}

function removeIfEmpty(lock: string): void {
  try {
    fs.rmdirSync(lock);
  } catch {
    // It is gone already, or the next writer holds it.
  }
}

function heartbeat({ workspace }: Site): () => void {
  let last = Date.now();
  return () => {
    if (Date.now() - last < SILENCE_MILLISECONDS / 10) return;
    touch(workspace);
    last = Date.now();
  };
}

function touch(path: string): void {
  const now = new Date();
  fs.utimesSync(path, now, now);
}
