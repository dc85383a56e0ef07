import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Rewritten } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import { type Frame, WindowCall, WindowExpression } from "../../expressions/window-expression.js";
import type { FrameSyntax, SelectSyntax, WindowSyntax } from "../../sql/syntax.js";
import { isOrderable, typeSql } from "../../types/type-traits.js";
import { defaultFrame, resolveFrame, RUNNING_ROWS } from "./frames.js";
import type { Resolver } from "./resolver.js";

export function resolveWindow(call: Expression, written: WindowSyntax, resolver: Resolver): Expression {
  const syntax = definitionOf(written, resolver);
  const partitionBy = resolver.resolveAll(syntax.partitionBy).map(requirePartitionable);
  const orderBy = resolver.resolveOrder(syntax.orderBy);
  const over = (target: AggregateCall | WindowCall): WindowExpression => {
    const frame =
      target instanceof WindowCall
        ? frameOfFunction(target, syntax.frame, orderBy, resolver)
        : frameOfAggregate(target, syntax.frame, orderBy, resolver);
    return checked(new WindowExpression(target, partitionBy, orderBy, frame));
  };

  if (call instanceof AggregateCall || call instanceof WindowCall) return over(call);
  // A function that is a formula over aggregates takes each of them over the window.
  const windows: WindowExpression[] = [];
  const formula =
    call instanceof Rewritten &&
    call.replacement.replace((node) => {
      if (!(node instanceof AggregateCall)) return undefined;
      windows.push(over(node));
      return windows.at(-1);
    });
  if (formula === false || windows.length === 0) {
    throw new QueryError("UNSUPPORTED_EXPR_FOR_WINDOW", `${call.sql()} cannot be computed over a window.`);
  }
  const [first] = windows;
  return new Rewritten(formula, (print) => print(call) + print(first).slice(print(first.call).length));
}

function definitionOf(
  syntax: WindowSyntax,
  resolver: Resolver,
  visited: readonly string[] = [],
): WindowSyntax {
  const { base } = syntax;
  if (base === undefined) return syntax;
  const { windows } = resolver.context;
  const named = windows.find(({ name }) => name === base);
  if (named !== undefined && !visited.includes(base)) {
    return definitionOf(named.window, resolver, [...visited, base]);
  }
  const others = windows.map(({ name }) => name).filter((name) => name !== base);
  throw new QueryError(
    "MISSING_WINDOW_SPECIFICATION",
    `The WINDOW clause does not define \`${base}\`.${suggestion(base, others)}`,
  );
}

export function checkWindowClause(windows: SelectSyntax["windows"] = []): void {
  for (const {
    name,
    window: { base },
  } of windows) {
    if (base === undefined || windows.some((other) => other.name === base)) continue;
    throw new QueryError(
      "INVALID_SQL_SYNTAX.UNRESOLVED_WINDOW_REFERENCE",
      `The window \`${name}\` names \`${base}\`, which is not defined.`,
    );
  }
}

function requirePartitionable(key: Expression): Expression {
  if (isOrderable(key.dataType)) return key;
  throw new QueryError(
    "EXPRESSION_TYPE_IS_NOT_ORDERABLE",
    `A window cannot be partitioned by ${key.sql()}, of type ${typeSql(key.dataType)}.`,
  );
}

function checked(window: WindowExpression): WindowExpression {
  if (!window.holds(Pattern.LateralReference)) return window;
  throw new QueryError(
    "UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_WINDOW",
    `${window.sql()} cannot read an alias from the same SELECT list.`,
  );
}

function frameOfAggregate(
  call: AggregateCall,
  syntax: FrameSyntax | undefined,
  orderBy: readonly SortOrder[],
  resolver: Resolver,
): Frame {
  if (call.distinct) {
    throw new QueryError(
      "DISTINCT_WINDOW_FUNCTION_UNSUPPORTED",
      `${call.sql()} cannot be computed over a window.`,
    );
  }
  if (call.filter !== undefined) {
    throw new QueryError(
      "UNSUPPORTED_EXPR_FOR_WINDOW",
      `${call.sql()} cannot be computed over a window: it has a FILTER.`,
    );
  }
  const frame = syntax === undefined ? defaultFrame(orderBy) : resolveFrame(syntax, orderBy, resolver);
  const isWhole =
    orderBy.length === 0 && frame.lower.kind === "unbounded" && frame.upper.kind === "unbounded";
  if (!isWhole && call.aggregator.needsWholePartition === true) {
    throw new QueryError(
      "INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC",
      `The window of ${call.sql()} can have neither an ORDER BY nor a frame.`,
    );
  }
  return frame;
}

function frameOfFunction(
  call: WindowCall,
  syntax: FrameSyntax | undefined,
  orderBy: readonly SortOrder[],
  resolver: Resolver,
): Frame {
  if (orderBy.length === 0) {
    throw new QueryError(
      "WINDOW_FUNCTION_FRAME_NOT_ORDERED",
      `The window of ${call.sql()} needs an ORDER BY.`,
    );
  }
  const written = syntax && resolveFrame(syntax, orderBy, resolver);
  if (call.declaration.usesFrame === true) return written ?? defaultFrame(orderBy);

  const implied = impliedFrame(call, orderBy);
  if (written === undefined || written.text === implied.text) return implied;
  throw new QueryError(
    "WINDOW_FUNCTION_AND_FRAME_MISMATCH",
    `${call.sql()} does not look at a frame, so its window cannot have ${written.text}.`,
  );
}

/** The frame that Spark shows in the column name of a function that takes none. */
function impliedFrame({ implementation }: WindowCall, orderBy: readonly SortOrder[]): Frame {
  const implied = implementation.impliedFrame;
  if (implied === undefined) return RUNNING_ROWS;
  if (implied === "peers") return defaultFrame(orderBy);
  return {
    ...RUNNING_ROWS,
    text: `ROWS BETWEEN ${implied.offset} FOLLOWING AND ${implied.offset} FOLLOWING`,
  };
}
