/** Facts about the machine, read without an import, since they are needed at once and also in a browser. */

function operatingSystem(): { availableParallelism(): number; totalmem(): number } | undefined {
  return globalThis.process?.getBuiltinModule?.("node:os");
}

export function machineThreads(): number {
  return operatingSystem()?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

const ASSUMED_MEMORY = 4 * 2 ** 30;

/** In a container, the container's. */
export function machineMemory(): number {
  const total = operatingSystem()?.totalmem() ?? ASSUMED_MEMORY;
  return Math.min(total, globalThis.process?.constrainedMemory?.() || total);
}

const WORKER_FILE = "tungstite-worker.js";

/** Where the build puts the worker: beside this code. In somebody else's bundle it is missing. */
export function workerFile(): URL {
  return new URL(WORKER_FILE, import.meta.url);
}

/** What can be told without trying to start a worker. */
export function whyNoWorkerFile(): string | undefined {
  if (globalThis.process?.versions?.node === undefined) return "only Node's threads are supported";
  const files = globalThis.process.getBuiltinModule?.("node:fs");
  try {
    if (import.meta.url !== undefined && files?.existsSync(workerFile()) !== false) return undefined;
  } catch (error) {
    return String(error);
  }
  return `${WORKER_FILE} is not beside the program, as happens in a bundle`;
}
