/** What the calling thread and a worker say to each other. */
import { internalError, type Origin, QueryError } from "../../../runtime/errors.js";
import type { Morsel, Part, StateSpec } from "../../../runtime/stages/runner.js";

export interface ShippedReference {
  readonly value?: unknown;
  readonly recipe?: unknown;
}

export interface StageRequest {
  readonly kind: "stage";
  readonly source: string;
  readonly references: readonly ShippedReference[];
  readonly spec: StateSpec;
  /** The morsels from number `firstMorsel` on. */
  readonly morsels: readonly Morsel[];
  readonly firstMorsel: number;
  readonly cursor: Int32Array;
  readonly stateBytes: number;
}

export interface StageResult {
  readonly parts: readonly Part[];
  /** Raised by the row that follows those of `parts`. */
  readonly error?: ShippedError | undefined;
}

export type Request =
  StageRequest | { readonly kind: "task"; readonly name: string; readonly input: unknown };

export type Message =
  | { readonly id: number; readonly request: Request }
  /** The calling thread has let go of this much shared memory. There is no reply. */
  | { readonly garbageBytes: number };

export interface ShippedError {
  readonly errorClass: string;
  readonly reason: string;
  readonly origin: Origin | undefined;
}

export type Reply =
  | { readonly kind: "ready" }
  | {
      readonly kind: "result";
      readonly id: number;
      readonly result: unknown;
      /** Shared memory that was allocated for the result. */
      readonly newBuffers: readonly ArrayBufferLike[];
    }
  | { readonly kind: "error"; readonly id: number; readonly error: ShippedError };

export function shipError(error: unknown): ShippedError {
  const { errorClass, reason, origin } = toQueryError(error);
  return { errorClass, reason, origin };
}

export function receiveError({ errorClass, reason, origin }: ShippedError): QueryError {
  return new QueryError(errorClass, reason, { origin });
}

export function isStackOverflow(error: unknown): boolean {
  // Firefox has an InternalError for it.
  return (
    error instanceof Error &&
    !(error instanceof QueryError) &&
    /call stack|too much recursion/i.test(error.message)
  );
}

/** JavaScript reports an exhausted stack, heap or string length as a RangeError. */
export function toQueryError(error: unknown): QueryError {
  if (error instanceof QueryError) return error;
  if (isStackOverflow(error)) {
    return new QueryError("LIMIT_EXCEEDED.NESTING_DEPTH", "The query is nested too deeply.", {
      cause: error,
    });
  }
  if (error instanceof RangeError && /length|allocation|size/i.test(error.message)) {
    return new QueryError("LIMIT_EXCEEDED.MEMORY", `A value is too large: ${error.message}.`, {
      cause: error,
    });
  }
  return internalError(`The query failed unexpectedly: ${String(error)}`, error);
}
