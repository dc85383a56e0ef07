/** gRPC calls, with bytes in and bytes out. */
import { Client, credentials, Metadata, type ServiceError } from "@grpc/grpc-js";
import { onAbort } from "../../../../runtime/scheduling/signals.js";
import type { Address } from "../address.js";

const SERVICE = "/spark.connect.SparkConnectService/";
/** A gRPC server in Java hangs up on a client that pings more often than every five minutes. */
const KEEPALIVE_MS = 310_000;

export interface Call {
  readonly method: string;
  readonly request: Uint8Array;
  readonly timeoutMs?: number | undefined;
}

/** How a call failed. Plain data, so that a worker can post it. */
export interface Failure {
  readonly code: number;
  readonly details: string;
  readonly status: Uint8Array | undefined;
}

export class Channel {
  readonly #client: Client;
  readonly #metadata = new Metadata();

  constructor({ target, useTls, token, userAgent, headers }: Address) {
    this.#client = new Client(
      `dns:${target}`,
      useTls ? credentials.createSsl() : credentials.createInsecure(),
      {
        "grpc.primary_user_agent": userAgent,
        "grpc.max_receive_message_length": -1,
        "grpc.keepalive_time_ms": KEEPALIVE_MS,
        "grpc.initial_reconnect_backoff_ms": 100,
        "grpc.max_reconnect_backoff_ms": 1000,
      },
    );
    for (const [key, value] of Object.entries(headers)) this.#metadata.set(key, value);
    if (token !== undefined) this.#metadata.set("authorization", `Bearer ${token}`);
  }

  /** On the wire, a call with one response is a stream of one. The reader's pace holds the server back. */
  async *responses(
    { method, request, timeoutMs = Infinity }: Call,
    signal?: AbortSignal,
  ): AsyncGenerator<Uint8Array> {
    signal?.throwIfAborted();
    const stream = this.#client.makeServerStreamRequest(
      SERVICE + method,
      (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      (bytes) => bytes,
      request,
      this.#metadata,
      { deadline: Date.now() + timeoutMs },
    );
    const cancel = (): void => stream.cancel();
    // Cancelling is reported as an error, by which time nobody may be reading.
    stream.on("error", () => undefined);
    const withdraw = onAbort(signal, cancel);
    try {
      yield* stream;
    } finally {
      withdraw();
      cancel();
    }
  }

  async call(call: Call, signal?: AbortSignal): Promise<Uint8Array[]> {
    const responses: Uint8Array[] = [];
    for await (const response of this.responses(call, signal)) responses.push(response);
    return responses;
  }

  close(): void {
    this.#client.close();
  }
}

export function failureOf(error: unknown): Failure {
  const { code, details, message, metadata } = error as ServiceError;
  const status = metadata?.get("grpc-status-details-bin")[0] as Uint8Array | undefined;
  return { code, details: details ?? message, status };
}
