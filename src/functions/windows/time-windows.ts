/** Windows of time to group by. The analyzer turns each into a column of the rows. */
import { roundedDown } from "../../../codegen/division.js";
import { plusConstant } from "../../../codegen/integers.js";
import { QueryError } from "../../../runtime/errors.js";
import { parseCalendarInterval } from "../../../runtime/scalars/datetime/interval-parse.js";
import { floorDivide } from "../../../runtime/scalars/datetime/micros.js";
import type { ArrayValue } from "../../../runtime/values.js";
import { generator, rewritten, scalar } from "../../expressions/declaration.js";
import { EMPTY_ROW, type Expression, type Printer, Unevaluable } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, ANY_STRUCT, ANY_TIMESTAMP, optional } from "../../expressions/parameters.js";
import { Pattern } from "../../expressions/patterns.js";
import { ArrayType, type DataType, LONG, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isTimestamp, typeSql } from "../../types/type-traits.js";
import { callFunction } from "../resolve-call.js";

const MICROS_PER_DAY = 86_400_000_000n;
const MAX_OVERLAPPING_WINDOWS = 1_000_000n;

function windowType(time: DataType): StructType {
  return new StructType(["start", "end"].map((name) => ({ name, dataType: time, nullable: true })));
}

/** The children of a fixed window are the arguments of `timeWindows`; those of a session, its time and gap. */
export class TimeWindow extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable = false;

  constructor(
    readonly name: "window" | "session_window",
    children: readonly Expression[],
  ) {
    super(children, Pattern.TimeWindow);
    this.dataType = windowType(children[0].dataType);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new TimeWindow(this.name, children);
  }

  protected get identity(): string {
    return this.name;
  }

  format(print: Printer): string {
    return `${this.name}(${this.children.map(print).join(", ")})`;
  }
}

function microsecondsOf(duration: Expression): bigint {
  const value = duration.foldable ? duration.eval(EMPTY_ROW) : null;
  if (typeof value === "bigint" && duration.dataType.kind === "long") return value;
  if (typeof value === "number" && duration.dataType.kind === "int") return BigInt(value);
  const interval = typeof value === "string" ? parseCalendarInterval(value) : null;
  if (interval !== null && interval.months === 0) {
    return BigInt(interval.days) * MICROS_PER_DAY + interval.microseconds;
  }
  throw new QueryError(
    "CANNOT_PARSE_INTERVAL",
    `${duration.sql()} is not a constant duration of weeks or less, such as '10 minutes'.`,
  );
}

function checkDurations(length: bigint, slide: bigint, offset: bigint): void {
  if (length <= 0n || slide <= 0n) {
    throw new QueryError(
      "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
      "A window's duration and slide must be positive.",
    );
  }
  if (slide > length || offset >= slide || -offset >= slide) {
    throw new QueryError(
      "DATATYPE_MISMATCH.PARAMETER_CONSTRAINT_VIOLATION",
      "A window's slide must be no longer than its duration, and longer than its start time.",
    );
  }
  if (length / slide > MAX_OVERLAPPING_WINDOWS) {
    throw new QueryError("LIMIT_EXCEEDED.TIME_WINDOWS", `Each row would fall in ${length / slide} windows.`);
  }
}

/** Windows can be grouped into longer ones. */
function lastInstantOfWindow([time, ...rest]: readonly Expression[], settings: Settings): Expression[] {
  return [time.dataType.kind === "struct" ? callFunction(windowTime, [time], settings) : time, ...rest];
}

export const window = rewritten({
  name: "window",
  doc: "The window of a fixed duration that holds a time, to group by. With a shorter slide, windows overlap and a row is in several.",
  examples: [
    [
      "window.start, count(*) FROM VALUES (TIMESTAMP '2024-05-01 10:07:00') t(at) GROUP BY window(at, '5 minutes')",
      "2024-05-01 10:05:00\t1",
    ],
  ],
  coerce: lastInstantOfWindow,
  parameters: { time: ANY_TIMESTAMP, duration: ANY, slide: optional(ANY), startTime: optional(ANY) },
  rewrite: ([time, ...durations]) => {
    const [length, slide = length, offset = 0n] = durations.map(microsecondsOf);
    checkDurations(length, slide, offset);
    return new TimeWindow("window", [
      time,
      ...[length, slide, offset].map((each) => new Literal(each, LONG)),
    ]);
  },
});

export const sessionWindow = rewritten({
  name: "session_window",
  doc: "The session that holds a time, to group by: it lasts until a gap passes without another row of the group.",
  examples: [
    [
      "session_window.end FROM VALUES (TIMESTAMP '2024-05-01 10:00:00'), (TIMESTAMP '2024-05-01 10:04:00') t(at) " +
        "GROUP BY session_window(at, '5 minutes')",
      "2024-05-01 10:09:00",
    ],
  ],
  coerce: lastInstantOfWindow,
  parameters: { time: ANY_TIMESTAMP, gap: ANY },
  rewrite: (args) => new TimeWindow("session_window", args),
});

function latestStart(at: bigint, slide: bigint, offset: bigint): bigint {
  return floorDivide(at - offset, slide) * slide + offset;
}

export const windowEdge = scalar({
  name: "window_edge",
  internal: true,
  doc: "The time that lies `shift` after the start of the one window that holds the time.",
  examples: [],
  parameters: { time: ANY_TIMESTAMP, length: LONG, offset: LONG, shift: LONG },
  bind(call) {
    const [length, offset, shift] = [1, 2, 3].map((index) => call.requireConstant(index) as bigint);
    return {
      returns: call.types[0],
      nullable: true,
      evaluate: (at: bigint) => latestStart(at, length, offset) + shift,
      generate: ({ builder, operands: [at] }) =>
        plusConstant(
          builder,
          roundedDown(builder, plusConstant(builder, at, -offset), length),
          offset + shift,
        ),
    };
  },
});

export const timeWindows = generator({
  name: "time_windows",
  internal: true,
  doc: "A row for each window that holds the time, the latest first.",
  examples: [],
  parameters: { time: ANY_TIMESTAMP, length: LONG, slide: LONG, offset: LONG },
  bind: ({ types: [time] }) => ({
    returns: new ArrayType(
      new StructType([{ name: "window", dataType: windowType(time), nullable: false }]),
      false,
    ),
    evaluate: (at: bigint, length: bigint, slide: bigint, offset: bigint) => {
      const rows: ArrayValue[] = [];
      for (let start = latestStart(at, slide, offset); start + length > at; start -= slide) {
        rows.push([[start, start + length]]);
      }
      return rows;
    },
  }),
});

export const windowTime = scalar({
  name: "window_time",
  doc: "The last instant of a time window: a microsecond before its end.",
  examples: [
    [
      "window_time(window) FROM (SELECT window(at, '1 hour') FROM VALUES (TIMESTAMP '2024-05-01 10:07:00') t(at))",
      "2024-05-01 10:59:59.999999",
    ],
  ],
  parameters: { window: ANY_STRUCT },
  bind: ({ types: [type] }) => {
    const end = (type as StructType).fields.at(1);
    if (end?.name !== "end" || !isTimestamp(end.dataType)) {
      throw new QueryError(
        "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
        `${typeSql(type)} is not a time window.`,
      );
    }
    return {
      returns: end.dataType,
      nullable: true,
      evaluate: ([, at]: readonly (bigint | null)[]) => (at === null ? null : at - 1n),
    };
  },
});
