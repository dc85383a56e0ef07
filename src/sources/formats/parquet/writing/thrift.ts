/** Thrift's compact protocol, in which Parquet writes its headers and its footer. */
import { encodeUtf8 } from "../../../../../runtime/utf8.js";
import { ByteSink } from "../../codecs/byte-sink.js";

export interface Thrift {
  readonly type: number;
  write(sink: ByteSink): void;
}

const TYPES = { true: 1, false: 2, i8: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 } as const;
const STOP = 0;
const LONG_LIST = 15;

export function bool(value: boolean): Thrift {
  return { type: value ? TYPES.true : TYPES.false, write: () => undefined };
}

export function i8(value: number): Thrift {
  return { type: TYPES.i8, write: (sink) => sink.byte(value) };
}

/** No number in a file's metadata is negative, so its zigzag form is its double. */
export function i32(value: number): Thrift {
  return { type: TYPES.i32, write: (sink) => sink.varint(2 * value) };
}

export function i64(value: number): Thrift {
  return { ...i32(value), type: TYPES.i64 };
}

export function binary(value: Uint8Array | string): Thrift {
  const bytes = typeof value === "string" ? encodeUtf8(value) : value;
  return {
    type: TYPES.binary,
    write(sink) {
      sink.varint(bytes.length);
      sink.append(bytes);
    },
  };
}

/** An empty one passes for a list of structs. */
export function list(elements: readonly Thrift[]): Thrift {
  const elementType = elements[0]?.type ?? TYPES.struct;
  const holdsBooleans = elementType <= TYPES.false;
  return {
    type: TYPES.list,
    write(sink) {
      sink.byte((Math.min(elements.length, LONG_LIST) << 4) | (holdsBooleans ? TYPES.true : elementType));
      if (elements.length >= LONG_LIST) sink.varint(elements.length);
      for (const element of elements) {
        if (holdsBooleans) sink.byte(element.type);
        else element.write(sink);
      }
    },
  };
}

/** Fields by their ids in `parquet.thrift`, none of which is more than 15 past the one before. */
export type Fields = Readonly<Record<number, Thrift | undefined>>;

export function struct(fields: Fields = {}): Thrift {
  return {
    type: TYPES.struct,
    write(sink) {
      let lastId = 0;
      for (const [id, field] of Object.entries(fields)) {
        if (field === undefined) continue;
        sink.byte(((Number(id) - lastId) << 4) | field.type);
        field.write(sink);
        lastId = Number(id);
      }
      sink.byte(STOP);
    },
  };
}

const serializing = new ByteSink();

export function serialize(value: Thrift): Uint8Array {
  value.write(serializing.clear());
  return serializing.written.slice();
}

/** A struct that `serialize` has made. */
export function serialized(bytes: Uint8Array): Thrift {
  return { type: TYPES.struct, write: (sink) => sink.append(bytes) };
}
