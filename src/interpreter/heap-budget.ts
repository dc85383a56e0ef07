import { QueryError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { Rows } from "./context.js";

/** Exact values live in the JavaScript heap, which ends the process when it is full. */
const MAX_HEAP_BYTES = 2 ** 30;

/** Rough sizes in V8, with the arrays and table entries that keep a row. */
const BYTES_PER_ROW = 200;
const BYTES_PER_VALUE = 32;

/** Reports a row, or a key, that an operator keeps until it ends. */
export type Hold = (values: readonly Value[]) => void;

/** Counts what a query's operators keep. The interpreter does not spill, so too much is an error. */
export class HeapBudget {
  peak = 0;
  private readonly limit: number;
  private bytes = 0;

  constructor(memoryLimit: number) {
    this.limit = Math.min(memoryLimit, MAX_HEAP_BYTES);
  }

  async *during(operator: (hold: Hold) => Rows): Rows {
    let held = 0;
    try {
      yield* operator((values) => {
        const size = BYTES_PER_ROW + sizeOf(values);
        held += size;
        this.bytes += size;
        this.peak = Math.max(this.peak, this.bytes);
        if (this.bytes > this.limit) throw this.exceeded();
      });
    } finally {
      this.bytes -= held;
    }
  }

  private exceeded(): QueryError {
    return new QueryError(
      "LIMIT_EXCEEDED.MEMORY",
      `The query needs more than ${this.limit} bytes, and only compiled execution can spill to disk.`,
    );
  }
}

function sizeOf(value: Value): number {
  if (typeof value === "string" || value instanceof Uint8Array) return BYTES_PER_VALUE + value.length;
  if (typeof value !== "object" || value === null) return BYTES_PER_VALUE;
  const parts: readonly Value[] = Array.isArray(value) ? value : Object.values(value);
  return parts.reduce<number>((size, part) => size + sizeOf(part), BYTES_PER_VALUE);
}
