/** Functions that write a point in time by a pattern. */
import { timesConstant, wrap } from "../../../codegen/integers.js";
import type { Operand } from "../../../codegen/operand.js";
import { MICROS_PER_SECOND } from "../../../runtime/scalars/datetime/micros.js";
import { PatternPrinter } from "../../../runtime/scalars/datetime/pattern-printer.js";
import { type CallSite, type InlineCode, type InlineSite, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { LONG, STRING, TIMESTAMP } from "../../types/data-type.js";
import { sessionZone } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { intoView } from "../casts/printing.js";
import { printByPattern } from "./inline.js";
import { forConstantPattern, timestampFormatter } from "./patterns.js";
import { rememberLast } from "./remember-last.js";

export const DEFAULT_PATTERN = new Literal("yyyy-MM-dd HH:mm:ss", STRING);

function patternWriter(settings: Settings): (micros: bigint, pattern: string) => string {
  const zone = sessionZone(settings);
  const formatterFor = rememberLast((pattern) => timestampFormatter(pattern, zone, "strict", settings));
  return (micros, pattern) => formatterFor(pattern)(micros);
}

/** The inline code of a function that writes by its second argument. */
function printing(call: CallSite, timestampOf: (site: InlineSite) => Operand): InlineCode {
  const printer = forConstantPattern(
    call,
    (pattern) => new PatternPrinter(pattern, sessionZone(call.settings)),
  );
  if (printer === undefined) return {};
  return {
    helpers: { printer },
    generate(site) {
      const timestamp = timestampOf(site);
      return intoView(site.builder, (result) =>
        printByPattern(site, site.helper("printer"), result, timestamp),
      );
    },
  };
}

export const dateFormat = scalar({
  name: "date_format",
  doc: "A timestamp or date as text, by a pattern of Spark's letters, in the session's time zone.",
  examples: [
    ["date_format(TIMESTAMP '2024-02-29 13:05:00', 'EEE d MMMM y, h:mm a')", "Thu 29 February 2024, 1:05 PM"],
  ],
  parameters: { timestamp: TIMESTAMP, pattern: STRING },
  bind: (call) => ({
    returns: STRING,
    evaluate: patternWriter(call.settings),
    ...printing(call, ({ operands }) => operands[0]),
  }),
});

export const fromUnixtime = scalar({
  name: "from_unixtime",
  doc: "Seconds since 1970-01-01 00:00:00 UTC as text, by a pattern, in the session's time zone.",
  examples: [["from_unixtime(90000), from_unixtime(90000, 'dd.MM.yy')", "1970-01-02 01:00:00\t02.01.70"]],
  parameters: { seconds: LONG, pattern: optional(STRING, DEFAULT_PATTERN) },
  bind: (call) => {
    const write = patternWriter(call.settings);
    return {
      returns: STRING,
      nullable: true,
      evaluate: (seconds: bigint, pattern: string) =>
        write(BigInt.asIntN(64, seconds * MICROS_PER_SECOND), pattern),
      ...printing(call, ({ builder, operands }) =>
        wrap(timesConstant(builder, operands[0], MICROS_PER_SECOND), 64),
      ),
    };
  },
});
