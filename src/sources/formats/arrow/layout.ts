/** What Flechette's and apache-arrow's objects have in common. Neither library is loaded to read them. */

/** The numbers of `Type` in Arrow's Schema.fbs, and the libraries' own for a dictionary. */
export const TYPE_IDS = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  union: 14,
  fixedSizeBinary: 15,
  fixedSizeList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  runEndEncoded: 22,
  binaryView: 23,
  utf8View: 24,
  listView: 25,
  largeListView: 26,
} as const;

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** Which members there are depends on `typeId`. Where two stand together, the libraries differ in name. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth: number;
  readonly precision: number;
  readonly scale: number;
  readonly unit: number;
  readonly timezone?: string | null;
  readonly children: readonly ArrowField[];
  readonly dictionary: ArrowType;
  readonly indices: ArrowType;
  readonly signed?: boolean;
  readonly isSigned?: boolean;
  readonly stride?: number;
  readonly byteWidth?: number;
  readonly listSize?: number;
}

export interface ArrowColumn {
  readonly data: readonly ArrowChunk[];
}

/** One column of one record batch: Flechette's `Batch`, or apache-arrow's `Data`. */
export interface ArrowChunk {
  readonly length: number;
  readonly nullCount: number;
  /** In a slice made by apache-arrow, the bit at which its bitmaps start. Its other buffers are already cut. */
  readonly offset?: number;
  readonly values?: ArrayBufferView;
  readonly validity?: Uint8Array;
  readonly nullBitmap?: Uint8Array;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  readonly sizes?: Int32Array | BigInt64Array;
  readonly data?: readonly Uint8Array[];
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly ArrowChunk[];
  readonly dictionary: ArrowColumn;
}

export function isSigned(type: ArrowType): boolean {
  return type.signed ?? type.isSigned ?? true;
}
