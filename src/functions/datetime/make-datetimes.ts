/** Dates and timestamps from their fields. */
import { anyOf, code, not } from "../../../codegen/code.js";
import { fromNumber, isOutside, narrowTo, rangeOf, weightedSum } from "../../../codegen/integers.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { named, type Operand } from "../../../codegen/operand.js";
import { type Range, rangeOver } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import { daysFromCivil, daysInMonth, isValidDate } from "../../../runtime/scalars/datetime/calendar.js";
import {
  checkedDays,
  checkedMicros,
  clockSeconds,
  fractionOf,
  joinMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  SECONDS_PER_DAY,
  secondsOf,
} from "../../../runtime/scalars/datetime/micros.js";
import { startOfDay } from "../../../runtime/scalars/datetime/timestamps.js";
import { type Zone, zoneOf } from "../../../runtime/scalars/datetime/zones.js";
import { formatDecimal } from "../../../runtime/scalars/numbers/decimal.js";
import {
  type Implementation,
  type InlineSite,
  scalar,
  type ScalarDeclaration,
} from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { oneOf, optional } from "../../expressions/parameters.js";
import {
  type DataType,
  DATE,
  DecimalType,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../types/data-type.js";
import { zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { defaultTimestampType } from "../../types/text/parse-type.js";
import { typeSql } from "../../types/type-traits.js";
import { inlineWithin, nullWhen, rejectWhen } from "../arithmetic/inline.js";
import { castTo } from "../casts/cast.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { wrongArgumentCount } from "../resolve-call.js";
import { orNull } from "./or-null.js";
import { clockHelpers, constantZone, instantAt } from "./wall-clock.js";

const MAX_YEAR = 999_999_999;

function checkField(name: string, value: number, least: number, most: number): void {
  if (value >= least && value <= most) return;
  throw new QueryError(
    "DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION",
    `The ${name} must be from ${least} to ${most}, not ${value}.`,
  );
}

function daysOfFields(year: number, month: number, day: number): number {
  checkField("year", year, -MAX_YEAR, MAX_YEAR);
  checkField("month", month, 1, 12);
  checkField("day", day, 1, daysInMonth(year, month));
  return daysFromCivil(year, month, day);
}

/** Second 60 is the start of the next minute. */
function timestampOfFields(days: number, hour: number, minute: number, micros: bigint, zone: Zone): bigint {
  const second = secondsOf(micros);
  const fraction = fractionOf(micros);
  if (second === 60 && fraction > 0) {
    throw new QueryError(
      "INVALID_FRACTION_OF_SECOND",
      `The seconds must be from 0 to 60, not ${formatDecimal(micros, 6)}.`,
    );
  }
  checkField("hour", hour, 0, 23);
  checkField("minute", minute, 0, 59);
  checkField("second", second, 0, 60);
  return checkedMicros(
    joinMicros(zone.toEpoch(days * SECONDS_PER_DAY + clockSeconds(hour, minute, second)), fraction),
  );
}

/** The years in which no date or timestamp overflows. */
const USUAL_YEARS: Range = { min: -290_000n, max: 290_000n };
/** Of the hour, the minute and the microseconds. */
const CLOCK_BOUNDS = [23n, 59n, MICROS_PER_MINUTE].map((max): Range => ({ min: 0n, max }));
const CALENDAR_HELPERS = { daysFromCivil, isValidDate };

/** From the operands, of which those after the day are the clock's. `finish` takes the date and those. */
function fromFieldsInline(
  site: InlineSite,
  isStrict: boolean,
  finish: (date: Operand, clock: readonly Operand[]) => Operand,
): Operand {
  const [anyYear, month, day, ...clock] = reusableOperands(site.builder, site.operands.slice(0, 6));
  return inlineWithin(site, anyYear, USUAL_YEARS, (year) => {
    const fields = code`${year.value}, ${month.value}, ${day.value}`;
    const isInvalid = anyOf([
      not(code`${site.helper("isValidDate")}(${fields})`),
      ...clock.map((field, index) => isOutside(field, CLOCK_BOUNDS[index])),
    ]);
    const isNull = rejectWhen(site, isInvalid, isStrict ? "ansi" : "try");
    const { min, max } = rangeOf(year);
    const days = rangeOver(
      [daysFromCivil(Number(min), 1, 1), daysFromCivil(Number(max), 12, 31)].map(BigInt),
    );
    const date = named(
      site.builder,
      "date",
      fromNumber(code`${site.helper("daysFromCivil")}(${fields})`, days),
    );
    return nullWhen(
      isNull,
      finish(
        date,
        clock.map((field, index) => narrowTo(field, CLOCK_BOUNDS[index])),
      ),
    );
  });
}

/** Only a field out of bounds gives NULL: a bad zone or an overflow fails in any mode. */
function failingIf(isStrict: boolean, implementation: Implementation): Implementation {
  const isBadField = ({ errorClass }: QueryError): boolean =>
    /^(DATETIME_FIELD|INVALID_FRACTION)/.test(errorClass);
  return isStrict ? implementation : orNull(implementation, isBadField);
}

export const makeDate = scalar({
  name: "make_date",
  doc: "The date of a year, month and day.",
  examples: [["make_date(2024, 2, 29)", "2024-02-29"]],
  parameters: { year: INT, month: INT, day: INT },
  bind: ({ settings }) => ({
    ...failingIf(settings.ansi, {
      returns: DATE,
      evaluate: (year: number, month: number, day: number) => checkedDays(daysOfFields(year, month, day)),
    }),
    helpers: CALENDAR_HELPERS,
    generate: (site) => fromFieldsInline(site, settings.ansi, (date) => date),
  }),
});

interface Variant {
  readonly target: (settings: Settings) => DataType;
  /** Up to three arguments are a date, a TIME and a zone; six or seven are the fields and a zone. */
  readonly counts: readonly number[];
  readonly doc: string;
}

const VARIANTS: Readonly<Record<string, Variant>> = {
  make_timestamp: {
    target: defaultTimestampType,
    counts: [1, 2, 3, 6, 7],
    doc: "The timestamp of a year, month, day, hour, minute and second, in a time zone or the session's; or the start of a date.",
  },
  make_timestamp_ltz: {
    target: () => TIMESTAMP,
    counts: [2, 3, 6, 7],
    doc: "Like `make_timestamp`, and always a TIMESTAMP with the session's time zone.",
  },
  make_timestamp_ntz: {
    target: () => TIMESTAMP_NTZ,
    counts: [2, 6],
    doc: "The TIMESTAMP_NTZ of a year, month, day, hour, minute and second.",
  },
};

function wrongType(name: string, arg: Expression, expected: string): QueryError {
  return new QueryError(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `\`${name}\` needs ${expected}, but ${arg.sql()} is ${typeSql(arg.dataType)}.`,
  );
}

function integerField(arg: Expression, settings: Settings, name: string): Expression {
  const field = implicitCast(arg, INT, settings);
  if (field === undefined) throw wrongType(name, arg, "an INT");
  return field;
}

/** The forms that start with a date. We have no TIME, so the only one that can follow is NULL. */
function coerceDateForm(
  [date, ...rest]: readonly Expression[],
  settings: Settings,
  name: string,
): Expression[] {
  if (!["date", "null"].includes(date.dataType.kind)) throw wrongType(name, date, "a DATE");
  if (rest.length > 0 && rest[0].dataType.kind !== "null") throw wrongType(name, rest[0], "a TIME");
  return [castTo(date, DATE, settings), ...rest];
}

function timestampInline(isStrict: boolean, zone: Zone): Pick<Implementation, "helpers" | "generate"> {
  const sizes = [MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, 1n];
  return {
    helpers: { ...CALENDAR_HELPERS, ...clockHelpers(zone) },
    generate: (site) =>
      fromFieldsInline(site, isStrict, (date, clock) =>
        instantAt(site, weightedSum(site.builder, [date, ...clock], sizes), zone),
      ),
  };
}

function timestampMaker(variant: keyof typeof VARIANTS, isTry: boolean): ScalarDeclaration {
  const { target, counts, doc } = VARIANTS[variant];
  const name = isTry ? `try_${variant}` : variant;
  return scalar({
    name,
    doc: isTry ? `Like \`${variant}\`, but NULL where a field is out of bounds.` : doc,
    examples: [
      isTry
        ? [`${name}(2023, 2, 29, 13, 5, 0)`, "NULL"]
        : [`${name}(2024, 2, 29, 13, 5, 1.5)`, "2024-02-29 13:05:01.5"],
    ],
    parameters: {
      year: oneOf(INT, DATE),
      month: optional(INT),
      day: optional(oneOf(INT, STRING)),
      hour: optional(INT),
      minute: optional(INT),
      second: optional(new DecimalType(16, 6)),
      ...(counts.includes(7) ? { timeZone: optional(STRING) } : {}),
    },
    coerce: (args, settings) => {
      if (!counts.includes(args.length)) throw wrongArgumentCount(name, counts.join(" or "), args.length);
      if (args.length <= 3) return coerceDateForm(args, settings, name);
      return args.map((arg, index) => (index < 3 ? integerField(arg, settings, name) : arg));
    },
    foldsLate: name === "try_make_timestamp",
    // Spark leaves the zone out of this one name.
    format: (args) => `${name}(${(name === "try_make_timestamp" ? args.slice(0, 6) : args).join(", ")})`,
    bind: (call) => {
      const { types, settings } = call;
      const returns = target(settings);
      const zone = zoneFor(returns, settings);
      if (types.length <= 3) return { returns, evaluate: (days: number) => startOfDay(days, zone) };
      const evaluate = (
        year: number,
        month: number,
        day: number,
        hour: number,
        minute: number,
        micros: bigint,
        id?: string,
      ): bigint => {
        const written = id === undefined ? zone : zoneOf(id);
        return timestampOfFields(
          daysOfFields(year, month, day),
          hour,
          minute,
          micros,
          returns.kind === "timestamp" ? written : zone,
        );
      };
      const isStrict = settings.ansi && !isTry;
      const implementation = failingIf(isStrict, { returns, evaluate });
      const written = types.length === 7 ? constantZone(call, 6) : zone;
      return written === undefined
        ? implementation
        : { ...implementation, ...timestampInline(isStrict, returns.kind === "timestamp" ? written : zone) };
    },
  });
}

export const makeTimestamp = timestampMaker("make_timestamp", false);
export const makeTimestampLtz = timestampMaker("make_timestamp_ltz", false);
export const makeTimestampNtz = timestampMaker("make_timestamp_ntz", false);
export const tryMakeTimestamp = timestampMaker("make_timestamp", true);
export const tryMakeTimestampLtz = timestampMaker("make_timestamp_ltz", true);
export const tryMakeTimestampNtz = timestampMaker("make_timestamp_ntz", true);
