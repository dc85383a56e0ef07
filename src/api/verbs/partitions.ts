/** Verbs about partitions. An embedded session has one, so they only check their arguments. */
import { unsupported } from "../../../runtime/errors.js";
import { unexpectedArgument } from "../arguments.js";
import { columnList, syntaxOfAll } from "../column.js";
import { EmbeddedBackend } from "../embedded-backend.js";
import type { Frame } from "../frame.js";

/** On a cluster the partitions matter, so the call must not pass in silence. */
export function requireOnePartition(frame: Frame, verb: string): void {
  if (frame.state.backend instanceof EmbeddedBackend) return;
  throw unsupported(`On a cluster, ${verb}() in place of a hint or a clause in sql()`);
}

export function checkPartitionCount(count: unknown): void {
  if (Number.isSafeInteger(count) && (count as number) > 0) return;
  throw unexpectedArgument("The number of partitions", "a whole number above 0", count);
}

/** Takes a number of partitions, columns, or both. */
export function checkPartitioning(frame: Frame, args: readonly unknown[]): void {
  const hasCount = args.length === 0 || typeof args[0] === "number";
  if (hasCount) checkPartitionCount(args[0]);
  const keys = columnList(hasCount ? args.slice(1) : args);
  if (keys.length > 0) frame.select(syntaxOfAll(keys, frame.settings));
}
