import { Worker } from "node:worker_threads";
import type { Thread, ThreadEvents } from "../pool.js";
import type { Reply } from "../protocol.js";

/** Where the build puts the worker: beside this code. In somebody else's bundle it is missing, and fails to start. */
const WORKER_FILE = "./tungstite-worker.js";

export function spawnThread(events: ThreadEvents): Thread {
  // The host program's flags, such as --input-type or a loader, are not meant for this file.
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { execArgv: [] });
  worker.on("message", (reply: Reply) => events.onReply(reply));
  worker.on("error", (error) => events.onDeath(error));
  worker.on("exit", (exitCode) => events.onDeath(new Error(`The worker exited with code ${exitCode}.`)));
  worker.unref();
  return {
    post: (message) => worker.postMessage(message),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
  };
}
