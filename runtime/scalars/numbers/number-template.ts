/** The templates of `to_number` and `to_char`, such as `S$999,990.99`. */
import { QueryError } from "../../errors.js";
import { absolute, formatDecimal } from "./decimal.js";

interface DigitGroup {
  readonly size: number;
  /** The group begins with 0: all its digits must be there. */
  readonly isFixed: boolean;
}

type Sign = "S" | "MI" | "";

export interface NumberTemplate {
  readonly precision: number;
  readonly scale: number;
  readonly leadingSign: Sign;
  readonly hasCurrency: boolean;
  /** The digits before the point, between thousands separators. */
  readonly groups: readonly DigitGroup[];
  readonly hasPoint: boolean;
  readonly trailingSign: Sign;
  /** PR: a negative number stands in angle brackets. */
  readonly hasBrackets: boolean;
}

/** What is wrong with a template, in the order in which Spark looks for it. */
const FAULTS: readonly (readonly [pattern: RegExp, subclass: string, reason: string])[] = [
  [/^$/, "EMPTY", "it is empty"],
  [/^[^09,]*$/, "WRONG_NUM_DIGIT", "it has no digit"],
  [/^[^$]*[09,].*\$/, "CUR_MUST_BEFORE_DIGIT", "$ must come before the digits"],
  [/^[^$]*\..*\$/, "CUR_MUST_BEFORE_DEC", "$ must come before the point"],
  [/^[^.]*((?<![09]),|,(?![09]))/, "CONT_THOUSANDS_SEPS", "a thousands separator must stand between digits"],
  [/\..*,/, "THOUSANDS_SEPS_MUST_BEFORE_DEC", "a thousands separator cannot follow the point"],
  [/(\.|S|MI|\$|PR).*\1/, "WRONG_NUM_TOKEN", "only digits and thousands separators may be repeated"],
];

const TEMPLATE = /^(S|MI|)(\$?)([09,]*)(?:(\.)([09]*))?(?:(S|MI)|(PR))?$/;

export function parseTemplate(text: string): NumberTemplate {
  const invalid = (subclass: string, reason: string): QueryError =>
    new QueryError(`INVALID_FORMAT.${subclass}`, `'${text}' is not a number format: ${reason}.`);
  const template = text.toUpperCase().replaceAll("G", ",").replaceAll("D", ".");
  for (const [pattern, subclass, reason] of FAULTS) {
    if (pattern.test(template)) throw invalid(subclass, reason);
  }
  const match = TEMPLATE.exec(template);
  if (match === null) throw invalid("UNEXPECTED_TOKEN", "it has a character that is unknown or out of place");

  const [, leadingSign, currency, whole, point, fraction = "", trailingSign = "", brackets] = match;
  const groups = whole === "" ? [] : whole.split(",");
  return {
    precision: groups.join("").length + fraction.length,
    scale: fraction.length,
    leadingSign: leadingSign as Sign,
    hasCurrency: currency !== "",
    groups: groups.map((group) => ({ size: group.length, isFixed: group.startsWith("0") })),
    hasPoint: point !== undefined,
    trailingSign: trailingSign as Sign,
    hasBrackets: brackets !== undefined,
  };
}

const SIGN_PATTERNS: Readonly<Record<Sign, string>> = { S: "[+-]?", MI: "-?", "": "" };

/** Reads text as an unscaled value at the template's scale, or `null` if it does not match. */
export function templateReader(template: NumberTemplate): (text: string) => bigint | null {
  const { groups, scale, hasBrackets } = template;
  const pattern = new RegExp(
    [
      `^(${hasBrackets ? "<?" : ""})(${SIGN_PATTERNS[template.leadingSign]})`,
      template.hasCurrency ? "\\$" : "",
      groups.length > 0 ? "([\\d,\\s]*)" : "()",
      template.hasPoint ? `(?:\\.(${scale > 0 ? "[\\d\\s]*" : ""}))?` : "()",
      `(${SIGN_PATTERNS[template.trailingSign]})(${hasBrackets ? ">?" : ""})$`,
    ].join(""),
  );
  return (text) => {
    const match = pattern.exec(text);
    if (match === null) return null;
    const [, opening, leading, whole, fraction, trailing, closing] = match.map((part) =>
      (part ?? "").replaceAll(/\s/g, ""),
    );
    const digits = whole.replaceAll(",", "");
    const isComplete = digits + fraction !== "" && opening.length === closing.length;
    if (!isComplete || fraction.length > scale || !fitsGroups(whole, groups)) return null;

    const negations = [leading, trailing, opening].filter((sign) => sign === "-" || sign === "<").length;
    const unscaled = BigInt(digits + fraction.padEnd(scale, "0"));
    return negations % 2 === 0 ? unscaled : -unscaled;
  };
}

function fitsGroups(whole: string, groups: readonly DigitGroup[]): boolean {
  const written = whole === "" ? [] : whole.split(",");
  const missing = groups.length - written.length;
  return (
    missing >= 0 &&
    groups.every(({ size, isFixed }, index) => {
      const length = written[index - missing]?.length ?? 0;
      return isFixed ? length === size : length <= size;
    })
  );
}

/** A number with more digits than the template, on either side of the point, shows as `#` signs. */
export function formatWithTemplate(template: NumberTemplate, unscaled: bigint, scale: number): string {
  const [wholeText, fractionText = ""] = formatDecimal(absolute(unscaled), scale).split(".");
  const wholeSize = template.precision - template.scale;
  let whole = wholeText.replace(/^0/, "").padStart(wholeSize);
  let fraction = fractionText.replace(/0+$/, "").padEnd(template.scale, "0");
  if (whole.length > wholeSize || fraction.length > template.scale) {
    [whole, fraction] = ["#".repeat(wholeSize), "#".repeat(template.scale)];
  }

  const isNegative = unscaled < 0n;
  const signText = (sign: Sign): string => {
    if (sign === "") return "";
    if (isNegative) return "-";
    return sign === "S" ? "+" : " ";
  };
  let text = (template.hasBrackets && isNegative ? "<" : "") + signText(template.leadingSign);
  text = appendGroups(text + (template.hasCurrency ? "$" : ""), whole, template.groups);
  if (template.hasPoint) text = `${text.replace(/ $/, "0")}${fraction === "" ? " " : `.${fraction}`}`;

  const appendMark = (mark: string): void => {
    text = mark.trim() === "" ? text + mark : text.replace(/ *$/, (spaces) => mark + spaces);
  };
  appendMark(signText(template.trailingSign));
  if (template.hasBrackets) appendMark(isNegative ? ">" : "  ");
  return text;
}

function appendGroups(prefix: string, digits: string, groups: readonly DigitGroup[]): string {
  let text = prefix;
  // Padding goes before a sign, which so stays next to the digits.
  const pad = (): void => {
    text = text.replace(/[<+-]*$/, (signs) => ` ${signs}`);
  };
  let position = 0;
  for (const { size, isFixed } of groups) {
    if (position > 0 && /\d$/.test(text)) text += ",";
    else if (position > 0) pad();
    for (const digit of digits.slice(position, position + size)) {
      if (digit !== " ") text += digit;
      else if (isFixed) text += "0";
      else pad();
    }
    position += size;
  }
  return text;
}
