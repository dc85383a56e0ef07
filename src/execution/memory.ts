import { QueryError } from "../../runtime/errors.js";

/** Counts the working memory of one query against its limit. */
export class MemoryBudget {
  peak = 0;
  spilledBytes = 0;
  private used = 0;

  constructor(readonly limit: number) {}

  get free(): number {
    return this.limit - this.used;
  }

  reserve(bytes: number): void {
    this.used += bytes;
    this.peak = Math.max(this.peak, this.used);
  }

  release(bytes: number): void {
    this.used -= bytes;
  }

  exceededBy(holder: string): QueryError {
    return new QueryError(
      "LIMIT_EXCEEDED.MEMORY",
      `${holder} needs more than the memoryLimit of ${this.limit} bytes, and cannot be split to spill.`,
    );
  }
}
