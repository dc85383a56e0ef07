import { adopt, onSharedGarbage } from "../../../runtime/columns/shared-memory.js";
import { internalError } from "../../../runtime/errors.js";
import { heapFull } from "../../../runtime/scheduling/heap.js";
import { whyNoWorkerFile } from "./node/machine.js";
import { type Message, receiveError, type Reply, type Request } from "./protocol.js";

/** A thread, as the platform provides it. */
export interface Thread {
  post(message: Message): void;
  /** Whether the thread keeps the process alive. */
  hold(isHeld: boolean): void;
}

export interface ThreadEvents {
  onReply(reply: Reply): void;
  onDeath(cause: unknown): void;
}

interface Pending {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class WorkerLink implements ThreadEvents {
  status: "starting" | "ready" | "dead" = "starting";
  /** Why the worker never became ready. */
  startFailure: string | undefined;
  private thread: Thread | undefined;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;

  async start(): Promise<void> {
    try {
      const { spawnThread } = await import("./node/spawn.js");
      this.thread = spawnThread(this);
    } catch (error) {
      this.onDeath(error);
    }
  }

  get backlog(): number {
    return this.pending.size;
  }

  request(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.status === "dead") return reject(internalError("A worker thread died during the query."));
      const id = ++this.lastId;
      this.thread?.post({ id, request });
      this.thread?.hold(true);
      this.pending.set(id, { resolve, reject });
    });
  }

  reportGarbage(garbageBytes: number): void {
    if (this.status === "ready") this.thread?.post({ garbageBytes });
  }

  onReply(reply: Reply): void {
    if (reply.kind === "ready") {
      this.status = "ready";
      return;
    }
    const pending = this.pending.get(reply.id);
    this.pending.delete(reply.id);
    this.thread?.hold(this.pending.size > 0);
    if (reply.kind === "error") return pending?.reject(receiveError(reply.error));
    reply.newBuffers.forEach(adopt);
    pending?.resolve(reply.result);
  }

  onDeath(cause: unknown): void {
    if (this.status === "starting") this.startFailure = String(cause);
    this.status = "dead";
    const isOutOfMemory = (cause as { code?: unknown } | undefined)?.code === "ERR_WORKER_OUT_OF_MEMORY";
    const error = isOutOfMemory
      ? heapFull("The values that a worker thread holds")
      : internalError("A worker thread died during the query.", cause);
    for (const { reject } of this.pending.values()) reject(error);
    this.pending.clear();
  }
}

/** The workers of the process. All sessions share them, and with them the code that V8 has optimised there. */
class WorkerPool {
  private workers: WorkerLink[] = [];
  private startFailure: string | undefined;
  private hasLookedForFile = false;

  constructor() {
    onSharedGarbage((bytes) => this.workers.forEach((worker) => worker.reportGarbage(bytes)));
  }

  /** Why no worker can start, in which case queries run on the calling thread. */
  get unavailableReason(): string | undefined {
    if (!this.hasLookedForFile) this.startFailure = whyNoWorkerFile();
    this.hasLookedForFile = true;
    return (this.startFailure ??= this.workers.find(
      (worker) => worker.startFailure !== undefined,
    )?.startFailure);
  }

  /** The least busy worker, if it has at most `backlog` requests. Missing workers start, but nobody waits for them. */
  findWorker(poolSize: number, backlog: number): WorkerLink | undefined {
    const canStart = this.unavailableReason === undefined;
    this.workers = this.workers.filter((worker) => worker.status !== "dead");
    while (canStart && this.workers.length < poolSize) {
      const worker = new WorkerLink();
      this.workers.push(worker);
      void worker.start();
    }
    const ready = this.workers
      .slice(0, poolSize)
      .filter((worker) => worker.status === "ready" && worker.backlog <= backlog);
    return ready.sort((a, b) => a.backlog - b.backlog).at(0);
  }
}

export const workerPool = new WorkerPool();
