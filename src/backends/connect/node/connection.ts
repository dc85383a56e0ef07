/** One session on a Spark Connect server: its calls, and result streams that survive a broken connection. */
import { setTimeout as sleep } from "node:timers/promises";
import { QueryError } from "../../../../runtime/errors.js";
import type { Address } from "../address.js";
import { decode, encode, type Message } from "../messages.js";
import type { ExecuteResponse } from "../results.js";
import { BlockingChannel } from "./blocking-channel.js";
import { type Call, Channel, type Failure, failureOf } from "./channel.js";
import { isUnknownOperation, queryErrorOf } from "./errors.js";
import { Retries } from "./retries.js";

const CONNECT_TIMEOUT_MS = 10_000;
const FAREWELL_TIMEOUT_MS = 3000;
/** Fewer than later on, since a wrong address is the likelier cause. */
const CONNECT_RETRIES = 3;
const MAX_BLOCKING_DELAY_MS = 5000;
const INTERRUPT_BY_ID = 3;

const RESPONSES = {
  Config: "ConfigResponse",
  AnalyzePlan: "AnalyzeResponse",
  ExecutePlan: "ExecuteResponse",
} as const;

export interface Request {
  readonly method: keyof typeof RESPONSES;
  readonly fields: Message;
  /** It would have another outcome the second time, so it is not tried again. */
  readonly isOnce?: boolean;
}

export class Connection {
  readonly #address: Address;
  readonly #channel: Channel;
  readonly #closing = new AbortController();
  #blocking: BlockingChannel | undefined;
  /** What every request carries. */
  #identity: Message;

  private constructor(address: Address) {
    this.#address = address;
    this.#channel = new Channel(address);
    this.#identity = {
      sessionId: address.sessionId ?? crypto.randomUUID(),
      user: { id: address.userId },
      clientType: address.userAgent,
    };
  }

  static async open(address: Address): Promise<Connection> {
    const connection = new Connection(address);
    try {
      const greeting = {
        ...connection.#callOf("Config", { operation: { set: {} } }),
        timeoutMs: CONNECT_TIMEOUT_MS,
      };
      const [reply] = await connection.#persist(greeting, new Retries(CONNECT_RETRIES));
      const { serverSessionId } = decode<Message>(RESPONSES.Config, reply);
      // With this, a server that has restarted or has expired the session says so, and does not start a blank one.
      connection.#identity = { ...connection.#identity, serverSessionId };
      return connection;
    } catch (error) {
      connection.#channel.close();
      throw error;
    }
  }

  async send<Response>({ method, fields, isOnce }: Request, signal?: AbortSignal): Promise<Response[]> {
    const retries = new Retries(isOnce === true ? 0 : undefined);
    const responses = await this.#persist(this.#callOf(method, fields), retries, signal);
    return responses.map((bytes) => decode(RESPONSES[method], bytes));
  }

  sendBlocking<Response>({ method, fields, isOnce }: Request): Response[] {
    this.#blocking ??= new BlockingChannel(this.#address);
    const retries = new Retries(isOnce === true ? 0 : undefined);
    for (;;) {
      const reply = this.#blocking.call(this.#callOf(method, fields));
      if ("responses" in reply) return reply.responses.map((bytes) => decode(RESPONSES[method], bytes));
      const delay = retries.delayAfter(reply.failure);
      if (delay === undefined || delay > MAX_BLOCKING_DELAY_MS) {
        throw queryErrorOf(reply.failure, this.#address);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }

  async #persist(call: Call, retries: Retries, signal?: AbortSignal): Promise<Uint8Array[]> {
    for (;;) {
      try {
        return await this.#channel.call(call, signal);
      } catch (error) {
        const failure = failureOf(error);
        await this.#pauseOrThrow(failure, retries.delayAfter(failure), signal);
      }
    }
  }

  async #pauseOrThrow(failure: Failure, delay: number | undefined, signal?: AbortSignal): Promise<void> {
    const ending = AbortSignal.any([this.#closing.signal, ...(signal === undefined ? [] : [signal])]);
    if (delay !== undefined) await sleep(delay, undefined, { signal: ending }).catch(() => undefined);
    ending.throwIfAborted();
    if (delay === undefined) throw queryErrorOf(failure, this.#address);
  }

  /** Runs a plan. A reader that leaves early, or is cancelled, interrupts the job. */
  async *execute(plan: Message, signal?: AbortSignal): AsyncGenerator<ExecuteResponse> {
    const operationId = crypto.randomUUID();
    const start = this.#callOf("ExecutePlan", {
      plan,
      operationId,
      options: [{ reattach: { isAllowed: true } }],
    });
    let isComplete = false;
    try {
      for await (const response of this.#resumed(start, operationId, signal)) {
        signal?.throwIfAborted();
        this.#closing.signal.throwIfAborted();
        isComplete = response.complete !== undefined;
        if (isComplete) return;
        yield response;
      }
    } finally {
      if (!isComplete) await this.#notify("Interrupt", { scope: INTERRUPT_BY_ID, operationId });
      void this.#notify("ReleaseExecute", { operationId, all: {} });
    }
  }

  /** The server ends a long stream now and then, and keeps its latest responses for a client that comes back. */
  async *#resumed(start: Call, operationId: string, signal?: AbortSignal): AsyncGenerator<ExecuteResponse> {
    let lastResponseId: string | undefined;
    let retries = new Retries();
    for (let isStarted = false; ;) {
      const call: Call = isStarted ? this.#callOf("ReattachExecute", { operationId, lastResponseId }) : start;
      isStarted = true;
      try {
        for await (const bytes of this.#channel.responses(call, signal)) {
          const response = decode<ExecuteResponse>("ExecuteResponse", bytes);
          lastResponseId = response.id;
          retries = new Retries();
          yield response;
          if (response.arrow) {
            void this.#notify("ReleaseExecute", { operationId, until: { id: response.id } });
          }
        }
      } catch (error) {
        const failure = failureOf(error);
        // The plan never arrived, so sending it again cannot run it twice.
        const isLost = call !== start && lastResponseId === undefined && isUnknownOperation(failure);
        isStarted = !isLost;
        await this.#pauseOrThrow(
          failure,
          isLost ? retries.delayAfter(failure, true) : retries.delayAfter(failure),
          signal,
        );
      }
    }
  }

  /** Ends the session's jobs, and frees its views and cached rows. */
  async close(): Promise<void> {
    const released = this.#notify("ReleaseSession", {});
    this.#closing.abort(new QueryError("INVALID_HANDLE.SESSION_CLOSED", "The session was closed."));
    await released;
    this.#channel.close();
    await this.#blocking?.close();
  }

  /** Nothing depends on these calls: in time the server cleans up by itself. */
  async #notify(method: "Interrupt" | "ReleaseExecute" | "ReleaseSession", fields: Message): Promise<void> {
    if (this.#closing.signal.aborted) return;
    await this.#channel
      .call({ ...this.#callOf(method, fields), timeoutMs: FAREWELL_TIMEOUT_MS })
      .catch(() => undefined);
  }

  #callOf(method: Parameters<typeof encode>[0], fields: Message): Call {
    return { method, request: encode(method, { ...this.#identity, ...fields }) };
  }
}
