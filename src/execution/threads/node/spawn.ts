import { Worker } from "node:worker_threads";
import type { Thread, ThreadEvents } from "../pool.js";
import type { Reply } from "../protocol.js";
import { workerFile } from "./machine.js";

export function spawnThread(events: ThreadEvents): Thread {
  // The host program's flags, such as --input-type or a loader, are not meant for this file.
  const worker = new Worker(workerFile(), { execArgv: [] });
  worker.on("message", (reply: Reply) => events.onReply(reply));
  worker.on("error", (error) => events.onDeath(error));
  worker.on("exit", (exitCode) => events.onDeath(new Error(`The worker exited with code ${exitCode}.`)));
  worker.unref();
  return {
    post: (message) => worker.postMessage(message),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
  };
}
