import { QueryError } from "../../runtime/errors.js";

/** Counts the working memory of one query against its limit. */
export class MemoryBudget {
  used = 0;
  peak = 0;

  constructor(readonly limit: number) {}

  /** `holder` names what needs the memory, for the error. */
  reserve(bytes: number, holder: string): void {
    if (this.used + bytes > this.limit) {
      throw new QueryError("LIMIT_EXCEEDED.MEMORY", `${holder} needs more than the memoryLimit of ${this.limit} bytes.`);
    }
    this.used += bytes;
    this.peak = Math.max(this.peak, this.used);
  }

  release(bytes: number): void {
    this.used -= bytes;
  }
}
