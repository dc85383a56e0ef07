/** The value and type of a numeric literal. */
import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import {
  BYTE,
  type DataType,
  DecimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MAX_DECIMAL_PRECISION,
  SHORT,
} from "../../types/data-type.js";
import { bitWidthOf, typeSql } from "../../types/type-traits.js";

export interface Constant {
  readonly value: Value;
  readonly type: DataType;
}

const PARTS = /^(-?)(\d*)(?:\.(\d*))?(?:E([+-]?\d+))?([A-Z]*)$/;
const INTEGER_SUFFIXES: Readonly<Record<string, DataType>> = { Y: BYTE, S: SHORT, L: LONG };
const SURELY_INT = /^\d{1,9}$/;
const MAX_LONG_DIGITS = 19;

/** `text` is a number token, perhaps after a minus sign. */
export function numericConstant(text: string): Constant {
  if (SURELY_INT.test(text)) return { value: Number(text), type: INT };
  const [, sign, whole, fraction, exponent, suffix] = PARTS.exec(text.toUpperCase()) as (
    string | undefined
  )[];
  const written = text.slice(0, text.length - (suffix ?? "").length);
  const digits = `${whole}${fraction ?? ""}`.replace(/^0+/, "");

  if (suffix === "F") return floatingConstant(written, Math.fround(Number(written)), FLOAT);
  if (suffix === "D" || (suffix === "" && exponent !== undefined)) {
    return floatingConstant(written, Number(written), DOUBLE);
  }
  if (suffix !== "BD" && fraction === undefined) {
    const demanded = INTEGER_SUFFIXES[suffix ?? ""];
    const candidates = demanded === undefined ? [INT, LONG] : [demanded];
    const integer = digits.length > MAX_LONG_DIGITS ? undefined : BigInt(written);
    const type = candidates.find(
      (each) => integer !== undefined && BigInt.asIntN(bitWidthOf(each), integer) === integer,
    );
    if (type !== undefined) return { value: type === LONG ? BigInt(written) : Number(integer), type };
    if (demanded !== undefined) throw outOfRange(written, demanded);
  }
  return decimalConstant(sign === "-", digits, (fraction ?? "").length - Number(exponent ?? 0));
}

function floatingConstant(written: string, value: number, type: DataType): Constant {
  if (!Number.isFinite(value)) throw outOfRange(written, type);
  return { value, type };
}

function decimalConstant(isNegative: boolean, digits: string, exactScale: number): Constant {
  const scale = Math.max(0, exactScale);
  const trailingZeros = digits === "" ? 0 : scale - exactScale;
  const precision = Math.max(1, scale, digits.length + trailingZeros);
  if (precision > MAX_DECIMAL_PRECISION) {
    const reason = `This number needs ${precision} digits, and a DECIMAL holds at most ${MAX_DECIMAL_PRECISION}.`;
    throw new QueryError("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", reason);
  }
  const magnitude = BigInt(digits + "0".repeat(trailingZeros));
  return { value: isNegative ? -magnitude : magnitude, type: new DecimalType(precision, scale) };
}

function outOfRange(written: string, type: DataType): QueryError {
  return new QueryError(
    "INVALID_NUMERIC_LITERAL_RANGE",
    `The number ${written} does not fit in ${typeSql(type)}.`,
  );
}
