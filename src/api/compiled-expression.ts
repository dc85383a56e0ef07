/** The bare kernel: one expression over arrays, with no plan around it. */
import { valuesOf, type Vector } from "../../runtime/columns/vector.js";
import { analyzeExpression } from "../analyzer/index.js";
import { compileKernel } from "../execution/kernel.js";
import { attributesOf, fieldsOf, withoutAlias } from "../expressions/attribute.js";
import { type DataType, StructType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { isPlainObject, unexpectedArgument } from "./arguments.js";
import type { Column } from "./column.js";
import { importData } from "./input/local-data.js";
import type { TypedArray } from "./input/typed-arrays.js";
import { exporterOf } from "./output/exporters.js";
import type { SessionState } from "./session-state.js";

/** Columns of one length, by name. A column with NULLs is a plain array. */
type ColumnArrays<Batch> = { readonly [Name in keyof Batch]: readonly unknown[] | TypedArray };

/** One value for each row of the input. */
export interface KernelResult<Values = TypedArray | unknown[]> {
  /**
   * A typed array for BOOLEAN (`Uint8Array`), the integers (`Int8Array` to `BigInt64Array`), FLOAT and DOUBLE, with 0
   * for NULL. For other types, an array of the values that `collect()` gives.
   */
  readonly values: Values;
  /** 1 for NULL. Absent if no value is NULL. */
  readonly nulls?: Uint8Array;
}

/** A compiled expression. It is synchronous, and reads its input in place where the array's layout allows. */
export interface CompiledExpression<Values = TypedArray | unknown[]> {
  <Batch extends ColumnArrays<Batch>>(batch: Batch): KernelResult<Values>;
  /** The generated code. It is specialised to the latest batch. */
  readonly source: string;
}

/** @internal */
export function compileExpression(
  column: Column,
  schema: StructType,
  state: SessionState,
): CompiledExpression {
  const environment = state.environment();
  const { settings } = environment;
  const attributes = attributesOf(schema.fields);
  const expression = withoutAlias(analyzeExpression(column.syntax(settings), attributes, environment));
  const inputs = attributes.filter((attribute) => expression.references.has(attribute.id));
  const inputSchema = new StructType(fieldsOf(inputs));
  const kernel = compileKernel(expression, inputs, state.resources);
  const exportValues = valuesExporter(expression.dataType, settings);

  const run = (batch: unknown): KernelResult => {
    if (!isPlainObject(batch)) throw unexpectedArgument("A batch", "an object of arrays", batch);
    const vector = kernel(importData(batch, inputSchema, settings).batch);
    const values = exportValues(vector);
    return vector.nulls === null ? { values } : { values, nulls: vector.nulls };
  };
  return Object.defineProperty(run, "source", {
    get: () => kernel.source,
    enumerable: true,
  }) as CompiledExpression;
}

const ARRAY_CLASSES = {
  boolean: Uint8Array,
  byte: Int8Array,
  short: Int16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
} as const;

/** The class of the result follows from the type alone, whatever storage the compiler chose. */
function valuesExporter(type: DataType, settings: Settings): (vector: Vector) => TypedArray | unknown[] {
  if (type.kind === "long") return toBigInt64Array;
  if (type.kind in ARRAY_CLASSES) {
    const ArrayClass = ARRAY_CLASSES[type.kind as keyof typeof ARRAY_CLASSES];
    return ({ values }) =>
      values instanceof ArrayClass ? values : new ArrayClass(values as ArrayLike<number>);
  }
  const exportValue = exporterOf(type, "exact", settings);
  return (vector) => valuesOf(vector).map((value) => exportValue(value));
}

function toBigInt64Array({ values }: Vector): BigInt64Array {
  if (values instanceof BigInt64Array) return values;
  if (Array.isArray(values)) return BigInt64Array.from(values, (value) => (value ?? 0n) as bigint);
  // Written as halves, low one first, so that no bigint is made.
  const halves = new Int32Array(2 * values.length);
  for (let row = 0; row < values.length; row++) {
    halves[2 * row] = values[row];
    halves[2 * row + 1] = Math.floor(values[row] / 2 ** 32);
  }
  return new BigInt64Array(halves.buffer);
}
