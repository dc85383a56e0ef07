import { unsupported } from "../../../runtime/errors.js";
import type { CsvSyntax } from "../../../runtime/scalars/formats/csv-record.js";
import type { FormatOptions } from "./options.js";

const SEPARATOR_ESCAPES: Readonly<Record<string, string>> = {
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  u0000: "\0",
};

/** By default Spark trims the fields that it writes, but not those that it reads. */
export function csvSyntaxOf(options: FormatOptions, direction: "read" | "write"): CsvSyntax {
  const name = options.text("sep") === undefined ? "delimiter" : "sep";
  const separator = options.text(name) ?? ",";
  if (!/^([^\\]|\\([trbf"'\\]|u0000))+$/.test(separator)) {
    throw options.invalid(name, "one or more characters, in which a backslash starts an escape such as \\t");
  }
  const strayQuotes = options.text("unescapedQuoteHandling");
  if (
    direction === "read" &&
    strayQuotes !== undefined &&
    strayQuotes.toUpperCase() !== "STOP_AT_DELIMITER"
  ) {
    throw unsupported(`The option \`unescapedQuoteHandling\` with the value '${strayQuotes}'`);
  }
  const escape = options.character("escape", "\\");
  if (options.character("charToEscapeQuoteEscaping", escape) !== escape) {
    throw unsupported("A `charToEscapeQuoteEscaping` other than the `escape`");
  }
  return {
    separator: separator.replaceAll(/\\(u0000|.)/g, (_, code: string) => SEPARATOR_ESCAPES[code] ?? code),
    quote: options.character("quote", '"'),
    escape,
    trimsStart: options.flag("ignoreLeadingWhiteSpace", direction === "write"),
    trimsEnd: options.flag("ignoreTrailingWhiteSpace", direction === "write"),
  };
}
