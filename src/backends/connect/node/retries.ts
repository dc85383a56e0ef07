import { isBroken, requestedDelayMs } from "./errors.js";
import type { Failure } from "./channel.js";

/** The pause before each new attempt. */
const DELAYS_MS = [50, 200, 500, 1000, 2000];
/** As in Spark's own clients. */
const MAX_REQUESTED_DELAY_MS = 600_000;

/** Paces the attempts at a call that has failed, up to a limit. */
export class Retries {
  #count = 0;

  constructor(private readonly limit = DELAYS_MS.length) {}

  /** How long to wait before the next attempt; undefined if there should be none. */
  delayAfter(failure: Failure, isPassing = isBroken(failure)): number | undefined {
    const requested = requestedDelayMs(failure);
    if (this.#count === this.limit || (!isPassing && requested === undefined)) return undefined;
    return Math.max(DELAYS_MS[this.#count++], Math.min(requested ?? 0, MAX_REQUESTED_DELAY_MS));
  }
}
