import type { CodeBuilder } from "../../../../codegen/builder.js";
import { anyOf, choose, code, type Code, term } from "../../../../codegen/code.js";
import { toNumber } from "../../../../codegen/operand.js";
import type { ColumnLayout } from "../../../../runtime/columns/layout.js";
import { Lease } from "../../../../runtime/columns/lease.js";
import { isNumberStorage, storageOf } from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import {
  bitmapOf,
  bitmapOver,
  type KeyBitmap,
  MAX_BITMAP_BITS,
} from "../../../../runtime/kernels/hash-tables/bitmap.js";
import { Alias, Attribute, type NamedExpression } from "../../../expressions/attribute.js";
import type { FusedOperator } from "../../stages/pipeline.js";
import type { ColumnTest, RowTest } from "../../stages/selection.js";
import type { StageContext } from "../../stages/stage-context.js";

/** The keys that a join's build side turned out to have. A row with another key can be dropped at its scan. */
export interface KeyFilter {
  /** The column that holds the key, in the output of the operator that the filter has reached. */
  readonly attribute: Attribute;
  readonly keys: KeySet;
}

const BITS_PER_ROW = 256;

export class KeySet {
  private cachedBitmap: KeyBitmap | undefined;
  private cachedCover: Omit<KeyBitmap, "count"> | undefined;

  private constructor(
    readonly vector: Vector,
    private readonly lease: Lease,
  ) {}

  /** Only integers in a modest range make a set. */
  static of(vector: Vector, lease: Lease): KeySet | undefined {
    const { kind, values, min, max } = vector;
    const isInteger = (kind === "int" || kind === "long") && isNumberStorage(storageOf(values));
    return isInteger && min <= max && max - min < MAX_BITMAP_BITS ? new KeySet(vector, lease) : undefined;
  }

  private get bitmap(): KeyBitmap {
    return (this.cachedBitmap ??= bitmapOf(this.vector, this.lease));
  }

  /** A bitmap with a bit for every value of the column. Ranges only widen, so the chunks of a file share a few. */
  covering({ min, max }: ColumnLayout): Omit<KeyBitmap, "count"> {
    const known = this.cachedCover ?? this.bitmap;
    const end = known.base + 32 * known.bits.length - 1;
    if (known.base <= min && max <= end) return known;
    const [low, high] = [Math.min(min, known.base), Math.max(max, end)];
    if (high - low >= MAX_BITMAP_BITS) return bitmapOver(known, min, max, new Lease());
    return (this.cachedCover = bitmapOver(known, low, high, this.lease));
  }

  /** Whatever a scan may have dropped rows by: the bitmap if one was made, and otherwise just the range. */
  get inUse(): { readonly min: number; readonly max: number; readonly bitmap: KeyBitmap | undefined } {
    return { min: this.vector.min, max: this.vector.max, bitmap: this.cachedBitmap };
  }

  /** A guess at the share of a column's rows that pass, if its values are spread evenly over its range. */
  passRate({ min, max }: ColumnLayout, rowCount: number): number {
    // Building the bitmap must cost less than the scan.
    const size = max - min + 1;
    const isAffordable =
      size <= Math.min(MAX_BITMAP_BITS, BITS_PER_ROW * rowCount) && this.vector.values.length <= 2 * rowCount;
    if (size <= 0 || !isAffordable) return 1;
    return this.bitmap.count / Math.min(rowCount, size);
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

/** `layout` is the column's, for which `passRate` is below 1. */
export function keyFilterTest(
  stage: StageContext,
  { attribute, keys }: KeyFilter,
  layout: ColumnLayout,
): RowTest | ColumnTest {
  const { builder } = stage;
  if (isNumberStorage(layout.storage)) {
    const { bits, base } = keys.covering(layout);
    const parameters = [builder.reference("keyBits", bits), builder.reference("base", base)];
    return { kind: "bitmap", column: stage.sourceColumn(attribute.id), parameters };
  }
  return builder.capture(() => {
    stage.preload([attribute]);
    const { value, isNull } = stage.lookup(attribute);
    return choose(isNull, 0, bitOf(builder, keys.covering(layout), value));
  });
}

/**
 * Drops every row that a scan might have. An aggregation needs this on its output: a group that lost only some
 * of its rows has wrong totals, which could raise an error before the join discards it.
 */
export function keyFilterOperator({ attribute, keys }: KeyFilter): FusedOperator {
  return {
    expressions: [],
    fanOut: 1,
    describe: () => describeKeyFilter({ attribute, keys }),
    consume(stage, next) {
      const { builder } = stage;
      const { min, max, bitmap } = keys.inUse;
      const operand = stage.lookup(attribute);
      const key = builder.reusable("key", toNumber(operand));
      const isOutside = term`${key} < ${builder.tunable("min", min)} || ${key} > ${builder.tunable("max", max)}`;
      builder.emit(code`if (${anyOf([operand.isNull, isOutside])}) continue;`);
      if (bitmap !== undefined) builder.emit(code`if (${bitOf(builder, bitmap, key)} === 0) continue;`);
      next();
    },
  };
}

export function describeKeyFilter({ attribute }: KeyFilter): string {
  return `Filter ${attribute} by the keys of a join`;
}

function bitOf(builder: CodeBuilder, { bits, base }: Omit<KeyBitmap, "count">, key: Code): Code {
  const bit = builder.constant("bit", term`${key} - ${builder.tunable("base", base)} | 0`);
  return term`${builder.reference("keyBits", bits)}[${bit} >>> 5] >>> ${bit} & 1`;
}
