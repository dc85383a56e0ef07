/** One session on a Spark Connect server: its calls, and result streams that survive a broken connection. */
import { setTimeout as sleep } from "node:timers/promises";
import { QueryError } from "../../../../runtime/errors.js";
import type { Address } from "../address.js";
import { decode, encode, type Message } from "../messages.js";
import type { ExecuteResponse } from "../results.js";
import { BlockingChannel } from "./blocking-channel.js";
import { type Call, Channel, failureOf } from "./channel.js";
import { isBroken, queryErrorOf } from "./errors.js";

const CONNECT_TIMEOUT_MS = 10_000;
const FAREWELL_TIMEOUT_MS = 3000;
/** The pause before each attempt to resume a stream. */
const RETRY_DELAYS_MS = [50, 200, 500, 1000, 2000];
const INTERRUPT_BY_ID = 3;

const RESPONSES = {
  Config: "ConfigResponse",
  AnalyzePlan: "AnalyzeResponse",
  ExecutePlan: "ExecuteResponse",
} as const;

export interface Request {
  readonly method: keyof typeof RESPONSES;
  readonly fields: Message;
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
    this.#identity = { sessionId: address.sessionId ?? crypto.randomUUID(), user: { id: address.userId } };
  }

  static async open(address: Address): Promise<Connection> {
    const connection = new Connection(address);
    try {
      const greeting = {
        method: "Config",
        fields: { operation: { set: {} } },
      } as const;
      const [{ serverSessionId }] = await connection.send<Message>(greeting, undefined, CONNECT_TIMEOUT_MS);
      // With this, a server that has restarted or has expired the session says so, and does not start a blank one.
      connection.#identity = { ...connection.#identity, serverSessionId };
      return connection;
    } catch (error) {
      connection.#channel.close();
      throw error;
    }
  }

  async send<Response>(
    { method, fields }: Request,
    signal?: AbortSignal,
    timeoutMs?: number,
  ): Promise<Response[]> {
    const call = { ...this.#callOf(method, fields), timeoutMs };
    const responses = await this.#channel.call(call, signal).catch((error: unknown) => {
      signal?.throwIfAborted();
      throw queryErrorOf(failureOf(error), this.#address);
    });
    return responses.map((bytes) => decode(RESPONSES[method], bytes));
  }

  sendBlocking<Response>({ method, fields }: Request): Response[] {
    this.#blocking ??= new BlockingChannel(this.#address);
    const reply = this.#blocking.call(this.#callOf(method, fields));
    if ("failure" in reply) throw queryErrorOf(reply.failure, this.#address);
    return reply.responses.map((bytes) => decode(RESPONSES[method], bytes));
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
    let failures = 0;
    for (let call = start; ; call = this.#callOf("ReattachExecute", { operationId, lastResponseId })) {
      try {
        for await (const bytes of this.#channel.responses(call, signal)) {
          const response = decode<ExecuteResponse>("ExecuteResponse", bytes);
          lastResponseId = response.id;
          failures = 0;
          yield response;
          if (response.arrow) {
            void this.#notify("ReleaseExecute", { operationId, until: { id: response.id } });
          }
        }
      } catch (error) {
        signal?.throwIfAborted();
        this.#closing.signal.throwIfAborted();
        const failure = failureOf(error);
        if (!isBroken(failure) || failures === RETRY_DELAYS_MS.length) {
          throw queryErrorOf(failure, this.#address);
        }
        await sleep(RETRY_DELAYS_MS[failures++]);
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
