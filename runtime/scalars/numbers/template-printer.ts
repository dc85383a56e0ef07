import { ZERO } from "../formats/json-bytes.js";
import { appendUnsigned } from "../strings/views/number-text.js";
import { StringView } from "../strings/views/string-view.js";
import { EXACT_POWERS } from "./decimal.js";
import { formatWithTemplate, type NumberTemplate } from "./number-template.js";

const ONE = ZERO + 1;

/**
 * `formatWithTemplate` into a view. Numbers of one sign and length are laid out alike, so it lays out a row of ones
 * once for each, and then puts a number's digits in their places.
 */
export class TemplatePrinter {
  private readonly layouts: (StringView | undefined)[] = [];
  private readonly digits = new StringView();

  constructor(
    private readonly template: NumberTemplate,
    private readonly scale: number,
  ) {}

  append(result: StringView, unscaled: number): StringView {
    const { template, scale, digits } = this;
    const added = template.scale - scale;
    const size =
      added >= 0 ? Math.abs(unscaled) * EXACT_POWERS[added] : Math.abs(unscaled) / EXACT_POWERS[-added];
    const isExact =
      Number.isSafeInteger(size) && (added >= 0 || size * EXACT_POWERS[-added] === Math.abs(unscaled));
    if (!isExact || size === 0) {
      return result.appendString(formatWithTemplate(template, BigInt(unscaled), scale));
    }

    const { length } = appendUnsigned(digits.clear(), size, template.scale);
    const start = result.end;
    const { bytes, end } = result.append(this.layoutFor(unscaled < 0, length));
    for (let position = start, next = 0; position < end; position++) {
      if (bytes[position] === ONE) bytes[position] = digits.bytes[next++];
    }
    return result;
  }

  private layoutFor(isNegative: boolean, length: number): StringView {
    const { template, layouts } = this;
    return (layouts[2 * length + Number(isNegative)] ??= StringView.of(
      formatWithTemplate(template, BigInt((isNegative ? "-" : "") + "1".repeat(length)), template.scale),
    ));
  }
}
