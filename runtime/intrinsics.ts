import * as bits from "./scalars/numbers/bits.js";
import { readerOf } from "./columns/pool-reader.js";
import { entryOrderOf } from "./columns/row-order.js";
import { nestedReaderOf, nullsOf } from "./columns/vector.js";
import { internalError, locate, type Origin, QueryError } from "./errors.js";
import { findEntry, findValue, findView } from "./kernels/hash-tables/interner.js";
import { keepAlive, mixHash } from "./kernels/hash-tables/slots.js";
import { sliceOfArray, sliceOfEntry } from "./kernels/lists/list-slice.js";
import { compareValues, equalityKey } from "./ordering.js";
import { withDeadline } from "./scalars/collections/lambda-deadline.js";
import { emptyList } from "./scalars/collections/list-buffer.js";
import { meanAsDoubles } from "./scalars/numbers/decimal-mean.js";
import { clearlyNearest } from "./scalars/numbers/round-float.js";
import { emptyView } from "./scalars/strings/views/string-view.js";
import { hasTimeLeft, unchecked } from "./scheduling/slice-clock.js";
import { MORSEL_ROWS } from "./stages/state.js";
import * as datetimeText from "./scalars/strings/views/datetime-text.js";
import * as numberText from "./scalars/strings/views/number-text.js";
import * as reading from "./scalars/strings/views/reading.js";

/** Inline code only detects a failure. The interpreter's function words it, so both paths say the same. */
function raise(
  origin: Origin | undefined,
  evaluate: (...args: unknown[]) => unknown,
  ...args: unknown[]
): never {
  try {
    evaluate(...args);
  } catch (error) {
    throw locate(error, origin);
  }
  throw internalError("Generated code found an error where the interpreter finds none.");
}

function raiseSecondRow(): never {
  throw new QueryError(
    "SCALAR_SUBQUERY_TOO_MANY_ROWS",
    "A subquery that is used as a value gave more than one row.",
  );
}

/** The state that the aggregators of `sum` and `avg` give their result from. */
function total(sum: bigint, count: number): { sum: bigint; count: number } {
  return { sum, count };
}

/** What generated code knows as `runtime`. Anything else reaches it through its references. */
export const intrinsics = Object.freeze({
  ...bits,
  ...datetimeText,
  ...numberText,
  ...reading,
  clearlyNearest,
  compareValues,
  emptyList,
  emptyView,
  entryOrderOf,
  equalityKey,
  findEntry,
  findValue,
  findView,
  hasTimeLeft,
  keepAlive,
  withDeadline,
  locate,
  meanAsDoubles,
  mixHash,
  nestedReaderOf,
  nullsOf,
  raise,
  raiseSecondRow,
  readerOf,
  /** The rows that a stage has selected. One list serves all, since a call of a stage is never interrupted. */
  selection: new Int32Array(MORSEL_ROWS),
  sliceOfArray,
  sliceOfEntry,
  total,
  unchecked,
});
