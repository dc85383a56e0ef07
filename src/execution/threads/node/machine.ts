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
