/** Typed arrays as vectors, with no work for each row beyond a native copy and a range check. */
import { createVector, type Vector } from "../../../runtime/columns/vector.js";
import {
  BYTE,
  type DataType,
  DecimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  SHORT,
  valueKindOf,
} from "../../types/data-type.js";
import { bitWidthOf, isFloating, isIntegral } from "../../types/type-traits.js";

/** Any of JavaScript's arrays of numbers or bigints. */
export type TypedArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** Unsigned elements take the next wider type. */
const ELEMENT_TYPES: Readonly<Record<TypedArray[typeof Symbol.toStringTag], DataType>> = {
  Int8Array: BYTE,
  Uint8Array: SHORT,
  Uint8ClampedArray: SHORT,
  Int16Array: SHORT,
  Uint16Array: INT,
  Int32Array: INT,
  Uint32Array: LONG,
  BigInt64Array: LONG,
  BigUint64Array: new DecimalType(20, 0),
  Float32Array: FLOAT,
  Float64Array: DOUBLE,
};

/** @internal */
export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && Object.hasOwn(ELEMENT_TYPES, (value as TypedArray)[Symbol.toStringTag]);
}

/** @internal */
export function elementTypeOf(array: TypedArray): DataType {
  return ELEMENT_TYPES[array[Symbol.toStringTag]];
}

/** @internal Shares the array where it can. Gives nothing where the elements must be converted one by one. */
export function vectorOfTypedArray(array: TypedArray, type: DataType): Vector | undefined {
  if (array instanceof BigInt64Array || array instanceof BigUint64Array) {
    return array instanceof BigInt64Array && type.kind === "long" ? createVector("long", array) : undefined;
  }
  if (isFloating(type)) {
    const rounded =
      type.kind === "float" && !(array instanceof Float32Array) ? new Float32Array(array) : array;
    return createVector("float", rounded instanceof Float64Array ? rounded : new Float64Array(rounded));
  }
  if (isFloating(elementTypeOf(array))) return undefined;
  if (type.kind === "boolean") {
    const holdsBits = array instanceof Uint8Array && createVector("int", array).max <= 1;
    return holdsBits ? createVector("boolean", array) : undefined;
  }
  if (!isIntegral(type)) return undefined;

  const isStorage = array instanceof Int32Array || array instanceof Int16Array || array instanceof Uint8Array;
  const Wider = array instanceof Uint32Array ? Float64Array : Int32Array;
  const values = isStorage ? array : new Wider(array);
  const vector = createVector(valueKindOf(type), values);
  const limit = 2 ** (bitWidthOf(type) - 1);
  if (vector.min < -limit || vector.max >= limit) return undefined;
  return vector.kind === "int" && values instanceof Float64Array
    ? { ...vector, values: new Int32Array(values) }
    : vector;
}
