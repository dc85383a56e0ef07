import { concatenateInSteps, createTableInSteps } from "../../../../runtime/columns/table.js";
import type { Batch, Vector } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import type { ValueKind } from "../../../../runtime/values.js";
import type { OutputBuffer } from "./output-buffer.js";

const NUMBERS_PER_STEP = 2 ** 20;
const OBJECTS_PER_STEP = 2 ** 15;

/** Makes a vector at once and in its output buffer; or, if that would take too long, from slices with pauses between. */
export function* inSlices(
  kind: ValueKind,
  length: number,
  output: OutputBuffer,
  make: (start: number, end: number, output: OutputBuffer) => Vector,
): Steps<Vector> {
  const step = kind === "object" ? OBJECTS_PER_STEP : NUMBERS_PER_STEP;
  if (length <= step) return make(0, length, output);
  const slices: Batch[] = [];
  for (let start = 0; start < length; start += step) {
    const end = Math.min(length, start + step);
    slices.push({ length: end - start, columns: [make(start, end, null)] });
    yield;
  }
  return (yield* concatenateInSteps(yield* createTableInSteps([kind], slices))).columns[0];
}
