/** How an aggregate over a window runs in typed arrays, if it can. */
import {
  type NumberArray,
  storageOf,
  type TypedArray,
  type TypedStorage,
} from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import { keyPartsOf } from "../../../../runtime/kernels/sorting/key-parts.js";
import { holdsNumbers, packKey } from "../../../../runtime/kernels/sorting/key-words.js";
import { inSteps, type Work } from "../../../../runtime/kernels/sorting/pieces.js";
import { skipNulls, skipUnless } from "../../../../runtime/kernels/windows/counted-rows.js";
import type { FrameAggregate } from "../../../../runtime/kernels/windows/frame-aggregates.js";
import { type LongAggregate, Magnitudes } from "../../../../runtime/kernels/windows/long-aggregates.js";
import type { Spread } from "../../../../runtime/kernels/windows/spread-fold.js";
import { isAveragedAsDoubles } from "../../../../runtime/scalars/numbers/decimal-mean.js";
import { powerOfTen } from "../../../../runtime/scalars/numbers/decimal.js";
import type { AggregateCall } from "../../../expressions/aggregate-call.js";
import type { AggregateDeclaration } from "../../../expressions/declaration.js";
import { rangeOfType } from "../../../expressions/representation.js";
import { covarPop, covarSamp } from "../../../functions/aggregates/correlation.js";
import { boolAnd, boolOr, countIf } from "../../../functions/aggregates/logical.js";
import { stddevPop, stddevSamp, varPop, varSamp } from "../../../functions/aggregates/moments.js";
import type { Choice, WindowInput } from "./window-input.js";

const SPREADS = new Map<AggregateDeclaration, Spread>([
  [varPop, { isSample: false, takesRoot: false }],
  [varSamp, { isSample: true, takesRoot: false }],
  [stddevPop, { isSample: false, takesRoot: true }],
  [stddevSamp, { isSample: true, takesRoot: true }],
  [covarPop, { isSample: false, takesRoot: false }],
  [covarSamp, { isSample: true, takesRoot: false }],
]);

/** Among booleans, FALSE is the lesser. */
const CONNECTIVES = new Map<AggregateDeclaration, "min" | "max">([
  [boolAnd, "min"],
  [boolOr, "max"],
]);

const QUOTIENT = { kind: "quotient" } as const;

/** Short of 2^63, by more than the rounding of a sum of magnitudes. */
const MAX_LONG_MAGNITUDE = 2 ** 62;

/** The rows that the aggregate passes over. `undefined` if that depends on a constant, which has no column. */
function* rowsSkippedBy(
  { aggregator, declaration, args }: AggregateCall,
  input: WindowInput,
): Work<Uint8Array | null | undefined> {
  const hasKey = aggregator.flatState === "least" || aggregator.flatState === "greatest";
  const required = hasKey ? [args[1]] : aggregator.acceptsNulls === true ? [] : args;
  const columns = required.filter((arg) => arg.nullable || declaration === countIf).map(input.columnOf);
  if (columns.includes(undefined)) return undefined;

  const nullFlags = (columns as Vector[]).flatMap(({ nulls }) => (nulls === null ? [] : [nulls]));
  const conditions = declaration === countIf ? (columns[0]?.values as NumberArray) : undefined;
  if (conditions === undefined && nullFlags.length <= 1) return nullFlags.at(0) ?? null;
  const skipped = input.lease.zeros("uint8", input.rowCount);
  yield* inSteps(0, input.rowCount, (from, to) => {
    for (const nulls of nullFlags) skipNulls(nulls, skipped, from, to);
    if (conditions !== undefined) skipUnless(conditions, skipped, from, to);
  });
  return skipped;
}

export function* chooseAggregate(call: AggregateCall, input: WindowInput): Work<Choice | undefined> {
  const skipped = yield* rowsSkippedBy(call, input);
  if (skipped === undefined) return undefined;
  const choice = yield* chooseKernel(call, skipped, input);
  return choice && { ...choice, skipped };
}

function* chooseKernel(
  call: AggregateCall,
  skipped: Uint8Array | null,
  input: WindowInput,
): Work<Choice | undefined> {
  const { aggregator, declaration, args } = call;
  const { flatState } = aggregator;
  const operation = CONNECTIVES.get(declaration) ?? aggregator.inline;
  if (operation === "count" || operation === "tally") {
    return overNumbers({ operation: "count" }, [], "int32");
  }
  const columns = args.map(input.columnOf);
  const [from, key] = columns;
  if (from === undefined) return undefined;

  if (flatState === "first" || flatState === "last") {
    const computes = { kind: "inFrame", index: flatState === "first" ? 0 : -1 } as const;
    return { computes, storage: "int32", picks: { from, otherwise: undefined } };
  }
  if (flatState === "least" || flatState === "greatest") {
    return key && (yield* pickingExtreme(from, key, flatState === "least", true, input));
  }
  const spread = SPREADS.get(declaration);
  if (spread !== undefined) {
    return columns.includes(undefined)
      ? undefined
      : overNumbers({ operation: "products", spread }, columns as Vector[]);
  }
  const storage = storageOf(from.values);
  switch (operation) {
    case "min":
    case "max":
      if (holdsNumbers(from)) return overNumbers({ operation }, [from], storage as TypedStorage);
      return yield* pickingExtreme(from, from, operation === "min", false, input);
    case "and":
    case "or":
    case "xor":
      if (holdsNumbers(from) && storage !== "float64") return overNumbers({ operation }, [from], "int32");
      return operation === "xor" && from.kind === "long" ? overLongs("xor", from) : undefined;
    case "sum":
    case "average":
      if (from.kind !== "float") {
        return storage === "object" ? undefined : yield* chooseTotal(call, from, skipped);
      }
      return overNumbers(operation === "sum" ? { operation } : { operation: "sum", mean: QUOTIENT }, [from]);
    default:
      return undefined;
  }
}

function overNumbers(
  fold: Omit<FrameAggregate, "kind" | "columns">,
  vectors: readonly Vector[],
  storage: TypedStorage = "float64",
): Choice {
  const columns = vectors.map(({ values }) => values as NumberArray);
  return { computes: { kind: "aggregate", ...fold, columns }, storage };
}

function overLongs(
  operation: LongAggregate["operation"],
  { values }: Vector,
  factor = 1n,
): Choice | undefined {
  if (Array.isArray(values)) return undefined;
  const storage = operation === "quotient" ? "float64" : "bigint64";
  return { computes: { kind: "longAggregate", operation, factor, column: values }, storage };
}

function* pickingExtreme(
  from: Vector,
  key: Vector,
  ascending: boolean,
  prefersLater: boolean,
  { lease, divide }: WindowInput,
): Work<Choice> {
  const parts = yield* keyPartsOf({ vector: key, ascending, nullsFirst: true }, lease, divide);
  const withoutNullFlag = key.nulls === null ? parts : parts.slice(1);
  return {
    computes: { kind: "extreme", key: packKey(withoutNullFlag), prefersLater },
    storage: "int32",
    picks: { from, otherwise: undefined },
  };
}

/** Integers are summed in doubles or in 64 bits, where those hold every total and no result can overflow its type. */
function* chooseTotal(
  { aggregator, args, dataType }: AggregateCall,
  vector: Vector,
  skipped: Uint8Array | null,
): Work<Choice | undefined> {
  const { total, largest } = yield* magnitudesOf(vector, skipped);
  if (total >= MAX_LONG_MAGNITUDE) return undefined;
  const fitsDoubles = holdsNumbers(vector) && total < Number.MAX_SAFE_INTEGER;
  if (aggregator.inline === "sum") {
    if (2 * total >= Number(rangeOfType(dataType).max)) return undefined;
    const storage = dataType.kind === "year_month_interval" ? "int32" : "float64";
    return fitsDoubles ? overNumbers({ operation: "total" }, [vector], storage) : overLongs("sum", vector);
  }
  if (dataType.kind === "double") {
    return fitsDoubles
      ? overNumbers({ operation: "total", mean: QUOTIENT }, [vector])
      : overLongs("quotient", vector);
  }

  const input = args[0].dataType;
  if (dataType.kind !== "decimal" || input.kind !== "decimal") return undefined;
  if (isAveragedAsDoubles(input.precision)) {
    const mean = { kind: "asDoubles", scale: input.scale } as const;
    return fitsDoubles ? overNumbers({ operation: "total", mean }, [vector]) : undefined;
  }
  const digits = dataType.scale - input.scale;
  const factor = 10 ** digits;
  if (fitsDoubles && largest * factor < Number.MAX_SAFE_INTEGER) {
    return overNumbers({ operation: "total", mean: { kind: "exact", factor } }, [vector]);
  }
  return largest * factor < MAX_LONG_MAGNITUDE ? overLongs("mean", vector, powerOfTen(digits)) : undefined;
}

/** Bounds from the column's range will do, where they are small. */
function* magnitudesOf(
  { values, min, max }: Vector,
  skipped: Uint8Array | null,
): Work<Pick<Magnitudes, "total" | "largest">> {
  const largest = Math.max(0, -min, max);
  if (largest * values.length < Number.MAX_SAFE_INTEGER) return { largest, total: largest * values.length };
  const magnitudes = new Magnitudes();
  yield* inSteps(0, values.length, (from, to) => magnitudes.add(values as TypedArray, skipped, from, to));
  return magnitudes;
}
