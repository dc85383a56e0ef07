/** The thread behind a `BlockingChannel`. */
import { parentPort, workerData } from "node:worker_threads";
import type { Address } from "../address.js";
import type { Order, Reply } from "./blocking-channel.js";
import { Channel, failureOf } from "./channel.js";

const channel = new Channel(workerData as Address);

parentPort!.on("message", async ({ call, replyPort, done }: Order) => {
  const reply: Reply = await channel.call(call).then(
    (responses) => ({ responses }),
    (error: unknown) => ({ failure: failureOf(error) }),
  );
  replyPort.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
