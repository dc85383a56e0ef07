import { QueryError } from "../../../runtime/errors.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import { Call } from "../../expressions/call.js";
import { castTo, explicitCast } from "../../functions/casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { type Frame, WindowExpression } from "../../expressions/window-expression.js";
import { type TimeWindow, timeWindows, windowEdge } from "../../functions/windows/time-windows.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Filter, Generate, Project } from "../../plans/operators.js";
import type { ExpressionSyntax, SelectSyntax } from "../../sql/syntax.js";
import { CALENDAR_INTERVAL, INT, LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { callBuiltIn, structOf } from "../expressions/built-ins.js";
import { defaultFrame } from "../expressions/frames.js";
import { extractWindows } from "./window-operators.js";

const EARLIER_ROWS: Frame = {
  unit: "rows",
  lower: { kind: "unbounded" },
  upper: { kind: "rows", offset: -1 },
  text: "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING",
};

/** The calls of `window` or `session_window` among the keys. The SELECT list may name their column. */
export function timeWindowKeys({ groupBy = [] }: SelectSyntax): ExpressionSyntax[] {
  return groupBy.flatMap((element) => {
    if (element.kind !== "expression") return [];
    const key = element.expression;
    return key.kind === "call" && /^(session_)?window$/i.test(key.name) ? [key] : [];
  });
}

/** The one time window that a SELECT may have, as a column that is added to its input. */
export class TimeWindowColumn {
  private found: { readonly window: TimeWindow; readonly column: Attribute } | undefined;

  constructor(private readonly settings: Settings) {}

  columnFor(window: TimeWindow): Attribute {
    this.found ??= { window, column: new Attribute(window.name, window.dataType, false) };
    if (this.found.window.semanticKey === window.semanticKey) return this.found.column;
    throw new QueryError("MULTIPLE_TIME_WINDOW_EXPRESSIONS", "A SELECT can have only one time window.");
  }

  addTo(input: LogicalPlan, keys: readonly Expression[]): LogicalPlan {
    if (this.found === undefined) return input;
    const { window, column } = this.found;
    return window.name === "window"
      ? this.addFixed(input, window, column)
      : this.addSession(input, window, column, keys);
  }

  private addFixed(
    input: LogicalPlan,
    { name, children, deterministic }: TimeWindow,
    column: Attribute,
  ): LogicalPlan {
    const { settings } = this;
    const [time, length, slide, offset] = children;
    if (length.semanticKey !== slide.semanticKey || !deterministic) {
      return new Generate(Call.create(timeWindows, name, children, settings), [column], false, input);
    }
    // Each time is in just one window.
    const edgeAt = (shift: Expression): Expression =>
      Call.create(windowEdge, windowEdge.name, [time, length, offset, shift], settings);
    const timed = new Filter(callBuiltIn("isnotnull", [time], settings), input);
    return this.withColumn(input, column, [edgeAt(new Literal(0n, LONG)), edgeAt(length)], timed);
  }

  private addSession(
    input: LogicalPlan,
    window: TimeWindow,
    column: Attribute,
    keys: readonly Expression[],
  ): LogicalPlan {
    const { settings } = this;
    const [start, gap] = window.children;
    const interval = gap.dataType.kind === "string" ? explicitCast(gap, CALENDAR_INTERVAL, settings) : gap;
    const end = castTo(callBuiltIn("+", [start, interval], settings), start.dataType, settings);
    const otherKeys = keys.filter((key) => !key.references.has(column.id));
    const [plan, bounds] = extractWindows(
      new Filter(callBuiltIn(">", [end, start], settings), input),
      otherKeys.length < keys.length ? this.sessionBounds(start, end, otherKeys) : [start, end],
    );
    return this.withColumn(input, column, bounds, plan);
  }

  /** The input's columns and the window, from a plan over that input. */
  private withColumn(
    input: LogicalPlan,
    { name, id }: Attribute,
    [start, end]: readonly Expression[],
    plan: LogicalPlan,
  ): LogicalPlan {
    const fields = [
      { name: "start", value: start },
      { name: "end", value: end },
    ];
    return new Project([...input.output, new Alias(structOf(fields, this.settings), name, id)], plan);
  }

  /** A row opens a session if it starts after every earlier row has ended. A running count numbers those. */
  private sessionBounds(start: Expression, end: Expression, keys: readonly Expression[]): Expression[] {
    const call = (name: string, ...args: Expression[]): Expression => callBuiltIn(name, args, this.settings);
    const aggregate = (name: string, arg: Expression): AggregateCall => call(name, arg) as AggregateCall;
    const byTime = [{ expression: start, ascending: true, nullsFirst: true }];

    const endSoFar = new WindowExpression(aggregate("max", end), keys, byTime, EARLIER_ROWS);
    const opens = call("if", call(">", start, endSoFar), new Literal(1, INT), new Literal(0, INT));
    const session = new WindowExpression(aggregate("sum", opens), keys, byTime, defaultFrame(byTime));
    return [aggregate("min", start), aggregate("max", end)].map(
      (bound) => new WindowExpression(bound, [...keys, session], [], defaultFrame([])),
    );
  }
}
