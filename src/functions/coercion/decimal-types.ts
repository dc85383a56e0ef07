/** Spark's rules for the precision and scale of decimal results. */
import { type DataType, DecimalType, MAX_DECIMAL_PRECISION, type TypeKind } from "../../types/data-type.js";
import { booleanEntry, type Settings } from "../../types/settings.js";

export const DEFAULT_DECIMAL = new DecimalType(MAX_DECIMAL_PRECISION, 18);

/** A result that must give up digits keeps at least this many after the point. */
export const MIN_ADJUSTED_SCALE = 6;

const DECIMAL_FORMS: Partial<Record<TypeKind, DecimalType>> = {
  boolean: new DecimalType(1, 0),
  byte: new DecimalType(3, 0),
  short: new DecimalType(5, 0),
  int: new DecimalType(10, 0),
  long: new DecimalType(20, 0),
  float: new DecimalType(14, 7),
  double: new DecimalType(30, 15),
};

/** The decimal type that stands for another type. */
export function decimalTypeFor(type: DataType): DecimalType {
  return type.kind === "decimal" ? type : (DECIMAL_FORMS[type.kind] ?? DEFAULT_DECIMAL);
}

export function scaleOf(type: DataType): number {
  return type.kind === "decimal" ? type.scale : 0;
}

export function wholeDigitsOf({ precision, scale }: DecimalType): number {
  return precision - scale;
}

export function holdsEveryValueOf(wide: DecimalType, narrow: DecimalType): boolean {
  return wholeDigitsOf(wide) >= wholeDigitsOf(narrow) && wide.scale >= narrow.scale;
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return new DecimalType(Math.min(precision, MAX_DECIMAL_PRECISION), Math.min(scale, MAX_DECIMAL_PRECISION));
}

/** Holds both; where 38 digits cannot, the fraction gives way. */
export function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const wholeDigits = Math.max(wholeDigitsOf(left), wholeDigitsOf(right));
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_DECIMAL_PRECISION - wholeDigits);
  return new DecimalType(wholeDigits + scale, scale);
}

export function allowsPrecisionLoss({ entries }: Settings): boolean {
  return booleanEntry(entries, "spark.sql.decimalOperations.allowPrecisionLoss", true);
}

/** The type of an arithmetic result that would need these digits to be exact. */
export function resultDecimal(wholeDigits: number, scale: number, settings: Settings): DecimalType {
  if (!allowsPrecisionLoss(settings)) return boundedDecimal(wholeDigits + scale, scale);
  const room = Math.max(MAX_DECIMAL_PRECISION - wholeDigits, MIN_ADJUSTED_SCALE);
  return boundedDecimal(wholeDigits + scale, Math.min(scale, room));
}
