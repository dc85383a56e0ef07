/** The entry point of a worker thread. */
import { parentPort } from "node:worker_threads";
import { JOIN_POOLS } from "../../../runtime/columns/join-pools.js";
import { countTowardCollection } from "../../../runtime/columns/shared-memory.js";
import { FILL_SLOTS } from "../../../runtime/kernels/hash-tables/hashed-index.js";
import { UNCLUSTER } from "../../../runtime/kernels/hash-tables/unclustering.js";
import { SORT_ROUNDS } from "../../../runtime/kernels/sorting/radix-sort.js";
import { FILL_PARTITIONS } from "../../../runtime/kernels/windows/typed-windows.js";
import { collectGarbage } from "../../../runtime/scheduling/node/heap.js";
import { takingPieces } from "../../execution/threads/pieces.js";
import { type Message, type Reply, type Request, shipError } from "../../execution/threads/protocol.js";
import { moveToSharedMemory } from "../../execution/threads/reply-memory.js";
import { serve } from "../../execution/threads/serve.js";
import { IO_TASKS } from "../../sources/files/tasks.js";

const TASKS = [
  ...IO_TASKS,
  ...SORT_ROUNDS.map(takingPieces),
  takingPieces(JOIN_POOLS),
  takingPieces(UNCLUSTER),
  takingPieces(FILL_SLOTS),
  takingPieces(FILL_PARTITIONS),
];

function reply(message: Reply): void {
  parentPort?.postMessage(message);
}

async function answer({ id, request }: { id: number; request: Request }): Promise<void> {
  try {
    const result = await serve(request, TASKS);
    const message = { kind: "result" as const, id, result };
    const newBuffers = moveToSharedMemory(message);
    reply({ ...message, newBuffers });
  } catch (error) {
    reply({ kind: "error", id, error: shipError(error) });
  }
}

/** A worker's heap is small, so collecting it at once costs little. Left alone, an idle one would never collect. */
function dropHandles(garbageBytes: number): void {
  if (!collectGarbage()) countTowardCollection(garbageBytes);
}

parentPort?.on("message", (message: Message) =>
  "request" in message ? answer(message) : dropHandles(message.garbageBytes),
);
reply({ kind: "ready" });
