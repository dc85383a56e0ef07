import { decimalToDouble, formatDecimal } from "../../../runtime/scalars/numbers/decimal.js";
import { requireCount, unexpectedArgument } from "../arguments.js";

/** A DECIMAL, exactly: `unscaled` divided by ten to the power of `scale`. */
export class Decimal {
  readonly unscaled: bigint;
  readonly scale: number;

  /** `new Decimal("12.50")` and `new Decimal(1250n, 2)` are the same value. */
  constructor(text: string);
  constructor(unscaled: bigint, scale: number);
  constructor(digits: string | bigint, scale = 0) {
    if (typeof digits === "bigint") {
      this.unscaled = digits;
      this.scale = requireCount("A Decimal's scale", scale);
      return;
    }
    if (typeof digits !== "string" || !/^[+-]?\d+(\.\d+)?$/.test(digits)) {
      throw unexpectedArgument("A Decimal's text", 'digits such as "-12.50"', digits);
    }
    const [whole, fraction = ""] = digits.split(".");
    this.unscaled = BigInt(whole + fraction);
    this.scale = fraction.length;
  }

  /** Every digit, with no exponent. */
  toString(): string {
    return formatDecimal(this.unscaled, this.scale);
  }

  /** The nearest number. */
  toNumber(): number {
    return decimalToDouble(this.unscaled, this.scale);
  }

  /** The same as `toString()`, since a JSON number would lose digits. */
  toJSON(): string {
    return this.toString();
  }
}
