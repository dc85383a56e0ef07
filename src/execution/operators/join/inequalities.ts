/** What a join's condition says about the order of a value of one side and a value of the other. */
import { isCallOf } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import { rangeOfType } from "../../../expressions/representation.js";
import { subtract } from "../../../functions/arithmetic/operators.js";
import { abs } from "../../../functions/arithmetic/signs.js";
import { datediff } from "../../../functions/datetime/distances.js";
import {
  greaterOrEqual,
  greaterThan,
  lessOrEqual,
  lessThan,
} from "../../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../../functions/predicates/logic.js";
import { readsOnly } from "../../../plans/join-keys.js";
import { type DataType, valueKindOf } from "../../../types/data-type.js";
import { zoneFor } from "../../../types/session-zone.js";
import { isNumeric } from "../../../types/type-traits.js";

/** Every pair of rows that matches has `lesser <= greater + slack`, as the values are stored. */
interface Ordering {
  readonly lesser: Expression;
  readonly greater: Expression;
  readonly slack: number;
  /** Nothing is known where a value is this far from 0, since a difference may have overflowed. */
  readonly limit: number;
}

/** Every pair of rows that matches has `sign * build >= sign * probe - slack`. */
export interface Inequality extends Pick<Ordering, "slack" | "limit"> {
  readonly build: Expression;
  readonly probe: Expression;
  readonly sign: 1 | -1;
}

/** Timestamps are subtracted as a zone's clocks show them, and no two of its offsets are this far apart. */
const MAX_CLOCK_CHANGE_MICROS = 2 * 86_400e6;

/** At most two, and where possible one from each direction. */
export function inequalitiesOf(
  condition: Expression | undefined,
  buildIds: ReadonlySet<number>,
  probeIds: ReadonlySet<number>,
): Inequality[] {
  // Passing over a pair would change the draws of the others.
  if (condition?.deterministic !== true) return [];
  const isOver = (side: Expression, ids: ReadonlySet<number>): boolean =>
    side.references.size > 0 && readsOnly(side, ids) && (side.patterns & Pattern.UserFunction) === 0;
  const all = conjunctsOf(condition)
    .flatMap(orderingsIn)
    .flatMap(({ lesser, greater, ...rest }): Inequality[] => {
      if (isOver(greater, buildIds) && isOver(lesser, probeIds)) {
        return [{ ...rest, build: greater, probe: lesser, sign: 1 }];
      }
      if (isOver(lesser, buildIds) && isOver(greater, probeIds)) {
        return [{ ...rest, build: lesser, probe: greater, sign: -1 }];
      }
      return [];
    });
  const opposite = [1, -1].flatMap((sign) => all.find((each) => each.sign === sign) ?? []);
  return opposite.length === 2 ? opposite : all.slice(0, 2);
}

function orderingsIn(conjunct: Expression): Ordering[] {
  if (!isCallOf(conjunct, lessThan, lessOrEqual, greaterThan, greaterOrEqual)) return [];
  const { children } = conjunct;
  const [lesser, greater] = isCallOf(conjunct, lessThan, lessOrEqual) ? children : children.toReversed();
  if (!areCommensurable(lesser.dataType, greater.dataType)) return [];
  if (greater instanceof Literal) {
    if (!isCallOf(lesser, abs)) return boundedDifference(lesser, Number(greater.value));
    return boundedDifference(lesser.children[0], Number(greater.value)).flatMap((each) => [
      each,
      swapped(each),
    ]);
  }
  if (!(lesser instanceof Literal)) return [{ lesser, greater, slack: 0, limit: Infinity }];
  // A difference that is NaN passes any lower bound.
  return greater.dataType.kind === "double"
    ? []
    : boundedDifference(greater, -Number(lesser.value)).map(swapped);
}

function swapped(ordering: Ordering): Ordering {
  return { ...ordering, lesser: ordering.greater, greater: ordering.lesser };
}

/** For `difference <= bound`. */
function boundedDifference(difference: Expression, bound: number): Ordering[] {
  if (!isCallOf(difference, subtract, datediff) || !Number.isFinite(bound)) return [];
  const { dataType, children, declaration, facts } = difference;
  const [lesser, greater] = children;
  const type = lesser.dataType;
  const areTimestamps = type.kind === "timestamp" || type.kind === "timestamp_ntz";
  const keepsUnit =
    areTimestamps || declaration === datediff || (isNumeric(type) && areCommensurable(type, dataType));
  if (!keepsUnit || type.kind === "float" || !areCommensurable(type, greater.dataType)) return [];
  const clocksChange = areTimestamps && zoneFor(type, facts.settings).fixedOffset === undefined;
  const limit = type.kind === "double" ? Infinity : Number(rangeOfType(dataType).max) / 2;
  return [{ lesser, greater, slack: bound + (clocksChange ? MAX_CLOCK_CHANGE_MICROS : 0), limit }];
}

/** Whether both are stored as numbers of the same unit. */
function areCommensurable(left: DataType, right: DataType): boolean {
  if (left.kind === "decimal" && right.kind === "decimal") return left.scale === right.scale;
  return left.kind === right.kind && ["int", "long", "float"].includes(valueKindOf(left));
}
