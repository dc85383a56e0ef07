import { code, FALSE, not, term } from "../../../codegen/code.js";
import { toNumber } from "../../../codegen/operand.js";
import type { ColumnLayout } from "../../../runtime/columns/layout.js";
import { isNumberStorage, storageOf } from "../../../runtime/columns/storage.js";
import type { Vector } from "../../../runtime/columns/vector.js";
import { bitmapOf, type KeyBitmap, MAX_BITMAP_BITS } from "../../../runtime/hashing/bitmap.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { SelectionPass } from "../stages/selection.js";
import type { StageContext } from "../stages/stage-context.js";

/** The keys that a join's build side turned out to have. A row with another key can be dropped at its scan. */
export interface KeyFilter {
  /** The column that holds the key, in the output of the operator that the filter has reached. */
  readonly attribute: Attribute;
  readonly keys: KeySet;
}

export class KeySet {
  private cachedBitmap: KeyBitmap | undefined;

  private constructor(readonly vector: Vector) {}

  /** Only integers in a modest range make a set. */
  static of(vector: Vector): KeySet | undefined {
    const { kind, values, min, max } = vector;
    const isInteger = (kind === "int" || kind === "long") && isNumberStorage(storageOf(values));
    return isInteger && min <= max && max - min < MAX_BITMAP_BITS ? new KeySet(vector) : undefined;
  }

  get bitmap(): KeyBitmap {
    return (this.cachedBitmap ??= bitmapOf(this.vector));
  }

  /** A guess at the share of a column's rows that pass, if its values are spread evenly over its range. */
  passRate({ min, max }: ColumnLayout, rowCount: number): number {
    // Building the bitmap must cost less than the scan.
    if (!Number.isFinite(max - min) || this.vector.values.length > 2 * rowCount) return 1;
    return this.bitmap.count / Math.min(rowCount, max - min + 1);
  }
}

/** The filters that apply below an operator that computes `columns`. */
export function filtersThrough(
  filters: readonly KeyFilter[],
  columns: readonly NamedExpression[],
): KeyFilter[] {
  return filters.flatMap((filter) => {
    const column = columns.find(({ id }) => id === filter.attribute.id);
    const source = column instanceof Alias ? column.child : column;
    return source instanceof Attribute ? [{ ...filter, attribute: source }] : [];
  });
}

export function keyFilterPass(stage: StageContext, { attribute, keys }: KeyFilter): SelectionPass {
  const { builder } = stage;
  const { bits, min, max } = keys.bitmap;
  return builder.capture(() => {
    stage.preload([attribute]);
    const key = stage.lookup(attribute);
    const offset = builder.constant("offset", term`${toNumber(key)} - ${builder.tunable("min", min)}`);
    const size = builder.tunable("size", max - min + 1);
    const isPresent = key.isNull === FALSE ? code`` : code` & +${not(key.isNull)}`;
    const inRange = builder.constant("inRange", code`+(${offset} >= 0) & +(${offset} < ${size})${isPresent}`);
    // A key out of range reads bit 0, and ignores it.
    const bit = builder.constant("bit", code`${offset} & (0 - ${inRange} | 0)`);
    return term`${builder.reference("keyBits", bits)}[${bit} >>> 5] >>> ${bit} & ${inRange}`;
  });
}
