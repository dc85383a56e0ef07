/**
 * A lookup in a table larger than the cache waits for memory, and its branches keep the next lookup from starting.
 * JavaScript has no prefetch, but a loop that does nothing except read the slots of the next few hundred rows
 * lets the processor fetch many at once, and the real loop then finds them in the cache.
 */
import { code, type Code, lines } from "../../../codegen/code.js";
import type { Operand } from "../../../codegen/operand.js";
import type { Expression } from "../../expressions/expression.js";
import type { StageContext } from "./stage-context.js";

/** A table with fewer int32s than this stays in the cache. */
export const MIN_PREFETCHED_LENGTH = 2 ** 18;
/** Few enough rows that what was fetched for the first is still there when its turn comes. */
const PREFETCHED_ROWS = 1024;

export interface Prefetch {
  /** Whether the table is large enough, when that is only known as the stage runs. */
  readonly isNeeded: Code;
  readonly statements: readonly Code[];
  /** An int32 that was read from the row's slot. */
  readonly touched: Code;
}

/** Has the stage fetch slots ahead, if the keys can be had from its source cheaply and without an error. */
export function prefetchSlots(
  stage: StageContext,
  keys: readonly Expression[],
  isNeeded: Code,
  readSlot: (operands: readonly Operand[]) => Code | undefined,
): void {
  const { builder } = stage;
  if (
    stage.sourceRows < PREFETCHED_ROWS ||
    !keys.every((key) => key.deterministic && stage.readsOnlySource(key))
  ) {
    return;
  }
  const { statements, result: touched } = builder.captureOutside(() => {
    stage.preload(keys);
    const operands = builder.capture(() => keys.map((key) => stage.generate(key)));
    return operands.statements.length === 0 ? readSlot(operands.result) : undefined;
  });
  if (touched !== undefined) stage.prefetches.push({ isNeeded, statements, touched });
}

/** Shortens the slice, so it must come before any loop over it. */
export function emitPrefetchedSlice({ builder, prefetches }: StageContext): void {
  for (const { isNeeded } of prefetches) {
    builder.when(isNeeded, () => builder.emit(code`end = Math.min(end, start + ${PREFETCHED_ROWS});`));
  }
}

/** `loop` wraps statements in a loop over the rows that the stage will process. */
export function emitPrefetches({ builder, prefetches }: StageContext, loop: (body: Code) => Code): void {
  for (const { isNeeded, statements, touched } of prefetches) {
    builder.when(isNeeded, () => {
      const fetched = builder.mutable("fetched", code`0`);
      builder.emit(loop(lines([...statements, code`${fetched} ^= ${touched};`])));
      builder.emit(code`runtime.keepAlive(${fetched});`);
    });
  }
}
