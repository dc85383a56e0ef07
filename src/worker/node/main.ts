/** The entry point of a worker thread. */
import { parentPort } from "node:worker_threads";
import { CLUSTERING_ROUNDS } from "../../../runtime/hashing/clustering.js";
import { FILL_SLOTS } from "../../../runtime/hashing/hashed-index.js";
import { SORT_ROUNDS } from "../../../runtime/sorting/radix-sort.js";
import type { Part } from "../../../runtime/stages/runner.js";
import { FILL_PARTITIONS } from "../../../runtime/windows/typed-windows.js";
import { fitToKeep } from "../../execution/loose-strings.js";
import { takingPieces } from "../../execution/threads/pieces.js";
import { type Reply, type Request, shipError } from "../../execution/threads/protocol.js";
import { serve } from "../../execution/threads/serve.js";
import { IO_TASKS } from "../../io/tasks.js";

const TASKS = [
  ...IO_TASKS,
  ...SORT_ROUNDS.map(takingPieces),
  ...CLUSTERING_ROUNDS.map(takingPieces),
  takingPieces(FILL_SLOTS),
  takingPieces(FILL_PARTITIONS),
];

/** A batch's arrays lie this deep in a result. Deeper ones are values, which may belong to somebody else. */
const MAX_TRANSFER_DEPTH = 7;

function collectBuffers(value: unknown, depth: number, buffers: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && value.buffer.byteLength > 0) buffers.add(value.buffer);
  } else if (typeof value === "object" && value !== null && depth < MAX_TRANSFER_DEPTH) {
    for (const [key, child] of Object.entries(value)) {
      if (key !== "values" || !Array.isArray(child)) collectBuffers(child, depth + 1, buffers);
    }
  }
  return buffers;
}

/** A pool is handed over as it is, but the receiver makes loose strings one by one, without a pause. */
function fitToPost(parts: readonly Part[]): Part[] {
  const rows = parts.flat().reduce((count, { length }) => count + length, 0);
  return parts.map((part) => part.map((batch) => fitToKeep(batch, rows)));
}

function reply(message: Reply, transfer: Iterable<ArrayBuffer> = []): void {
  parentPort?.postMessage(message, [...transfer]);
}

async function answer({ id, request }: { id: number; request: Request }): Promise<void> {
  try {
    const output = await serve(request, TASKS);
    const result = request.kind === "stage" ? fitToPost(output as Part[]) : output;
    reply({ kind: "result", id, result }, collectBuffers(result, 0, new Set()));
  } catch (error) {
    reply({ kind: "error", id, error: shipError(error) });
  }
}

parentPort?.on("message", answer);
reply({ kind: "ready" });
