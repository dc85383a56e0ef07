/** Calls for the few methods that are synchronous, such as `explain`: a worker makes them while this thread waits. */
import { existsSync } from "node:fs";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { status } from "@grpc/grpc-js";
import { unsupported } from "../../../../runtime/errors.js";
import type { Address } from "../address.js";
import type { Call, Failure } from "./channel.js";

const WORKER = new URL("./tungstite-remote-worker.js", import.meta.url);
const TIMEOUT_MS = 60_000;

export type Reply = { readonly responses: Uint8Array[] } | { readonly failure: Failure };

export interface Order {
  readonly call: Call;
  readonly replyPort: MessagePort;
  /** Becomes 1 once the reply is posted. */
  readonly done: Int32Array;
}

export class BlockingChannel {
  readonly #worker: Worker;

  constructor(address: Address) {
    if (!existsSync(WORKER)) {
      throw unsupported("A synchronous call to a cluster, in a bundle without tungstite-remote-worker.js,");
    }
    this.#worker = new Worker(WORKER, {
      workerData: address,
      execArgv: [],
    });
    // A worker that fails shows as a call without a reply.
    this.#worker.on("error", () => undefined).unref();
  }

  call(call: Call): Reply {
    const { port1, port2: replyPort } = new MessageChannel();
    const done = new Int32Array(new SharedArrayBuffer(4));
    const order: Order = { call: { ...call, timeoutMs: TIMEOUT_MS }, replyPort, done };
    this.#worker.postMessage(order, [replyPort]);
    Atomics.wait(done, 0, 0, TIMEOUT_MS);
    const reply = receiveMessageOnPort(port1)?.message as Reply | undefined;
    port1.close();
    return (
      reply ?? {
        failure: { code: status.DEADLINE_EXCEEDED, details: "No answer came in time.", status: undefined },
      }
    );
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}
