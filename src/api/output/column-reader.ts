import { isNumberStorage, type NumberArray, storageOf } from "../../../runtime/columns/storage.js";
import { stringAt, type StringPool } from "../../../runtime/columns/string-pool.js";
import { valueReader, type Vector } from "../../../runtime/columns/vector.js";
import type { Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { exporterOf } from "./exporters.js";
import type { ValueMode } from "./options.js";

type CellReader = (row: number) => unknown;

/** A larger dictionary repeats too seldom for its strings to be worth keeping. */
const MAX_REMEMBERED_STRINGS = 1 << 17;

/** Reads the vectors of one column as the values that a program receives. */
export class ColumnReader {
  private readonly exportValue: (value: Value) => unknown;
  private readonly wantsNumbers: boolean;
  private remembered: { readonly poolId: string; readonly strings: (string | undefined)[] } | undefined;

  constructor(type: DataType, mode: ValueMode, settings: Settings) {
    this.exportValue = exporterOf(type, mode, settings);
    this.wantsNumbers = type.kind === "long" && mode === "plain";
  }

  open(vector: Vector): CellReader {
    const { values, nulls, pool } = vector;
    const numbers = values as NumberArray;
    if (pool?.distinct === true && pool.size <= MAX_REMEMBERED_STRINGS) {
      return withNulls(this.dictionaryReader(pool, numbers), nulls);
    }
    if (this.wantsNumbers && isNumberStorage(storageOf(values))) {
      // Adding zero turns the -0 that a double may hold into the integer that it stands for.
      return withNulls((row) => numbers[row] + 0, nulls);
    }
    const read = valueReader(vector);
    const { exportValue } = this;
    return (row) => exportValue(read(row));
  }

  private dictionaryReader(pool: StringPool, codes: NumberArray): CellReader {
    if (this.remembered?.poolId !== pool.id) {
      this.remembered = { poolId: pool.id, strings: new Array(pool.size) };
    }
    const { strings } = this.remembered;
    return (row) => (strings[codes[row]] ??= stringAt(pool, codes[row]));
  }
}

function withNulls(read: CellReader, nulls: Uint8Array | null): CellReader {
  return nulls === null ? read : (row) => (nulls[row] === 0 ? read(row) : null);
}
