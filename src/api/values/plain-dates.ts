/**
 * A `Date` is a point in time, so one that we made from a DATE or a TIMESTAMP_NTZ would be another value when it
 * is given back outside UTC. It therefore remembers its type.
 */
import type { DataType } from "../../types/data-type.js";

/** A subclass of this adds its private fields to the given object. A WeakMap is far slower for millions of them. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

class Origin extends Adopter {
  readonly #type: DataType;
  readonly #time: number;

  constructor(date: Date, type: DataType) {
    super(date);
    this.#type = type;
    this.#time = date.getTime();
  }

  static typeOf(date: Date): DataType | undefined {
    return #type in date && date.#time === date.getTime() ? date.#type : undefined;
  }
}

export function rememberingType(date: Date, type: DataType): Date {
  new Origin(date, type);
  return date;
}

/** `undefined` for a `Date` that the program made or has changed. */
export function rememberedType(date: Date): DataType | undefined {
  return Origin.typeOf(date);
}
