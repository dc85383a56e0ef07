/**
 * Plans DISTINCT aggregates as two ordinary aggregations, which can both run on threads. The first also groups by
 * the distinct arguments; the second folds those, and merges the other folds' states.
 */
import { groupBy } from "../../../runtime/lists.js";
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { CaseWhen } from "../../functions/conditionals/case-when.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { equal } from "../../functions/predicates/comparisons.js";
import { andOf } from "../../functions/predicates/logic.js";
import { callFunction } from "../../functions/resolve-call.js";
import { INT } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { type Estimates, HashAggregateExec } from "../operators/aggregate/aggregate.js";
import { ExpandExec } from "../operators/expand.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { ReuseExec } from "../operators/reuse.js";
import { UnionExec } from "../operators/union.js";
import { morselRowsIn } from "../query-run.js";
import { type Fold, merging } from "../stages/fold.js";

export interface DistinctAggregation {
  readonly keys: readonly NamedExpression[];
  readonly distinctFolds: readonly Fold[];
  readonly otherFolds: readonly Fold[];
  readonly estimates: Estimates;
  /** Whether its input and its keys may be computed more than once. */
  readonly isRepeatable: boolean;
}

/** The DISTINCT folds that have the same arguments and filter. */
interface DistinctSet {
  readonly folds: readonly Fold[];
  readonly inputs: readonly Alias[];
}

/** With several sets, the finer groups of each are marked with its turn, from 1. Turn 0 is that of the other folds. */
interface Turns {
  readonly sets: readonly DistinctSet[];
  readonly column: Attribute;
  /** The keys, as the finer groups have them. */
  readonly keys: readonly Attribute[];
  is(turn: number): Expression;
}

/** For less, the further stages of separate groupings cost more than their narrow keys save. */
const MIN_SEPARATED_MORSELS = 4;
/** Separate groupings keep their input, so more values than this are better streamed through one. */
const MAX_KEPT_VALUES = 2 ** 25;
/** Repeating the rows takes time with the square of the sets, which beyond this many outweighs all else. */
const MAX_REPEATED_SETS = 8;

export function planDistinctFolds(
  aggregation: DistinctAggregation,
  child: PhysicalPlan,
  settings: Settings,
): PhysicalPlan {
  const { keys, distinctFolds, otherFolds, estimates } = aggregation;
  const sets = [...groupBy(distinctFolds, keyOfInputs).values()].map((folds) => ({
    folds,
    inputs: inputsOf(folds[0]).map(aliased),
  }));
  const keyAttributes = keys.map((key) => key.toAttribute());

  // Finer groups would show an aggregator its rows in another order.
  if (sets.length === 1 && otherFolds.every((fold) => fold.operation !== "update")) {
    const [{ folds, inputs }] = sets;
    const finer = new HashAggregateExec([...keys, ...inputs], otherFolds, finerThan(estimates), child);
    const secondFolds = [...folds.map((fold) => readingFrom(fold, inputs, [])), ...otherFolds.map(merging)];
    return new HashAggregateExec(keyAttributes, secondFolds, estimates, finer);
  }

  const column = new Attribute("turn", INT, false);
  const turns: Turns = {
    sets,
    column,
    keys: keyAttributes.map((key) => key.withNewId()),
    is: (turn) => callFunction(equal, [column, new Literal(turn, INT)], settings),
  };
  const pays = sets.length > MAX_REPEATED_SETS || isWorthKeeping(child, estimates, settings);
  const groupFinely = aggregation.isRepeatable && pays ? groupSeparately : groupRepeatedRows;
  const secondFolds = [
    ...sets.flatMap(({ folds, inputs }, index) =>
      folds.map((fold) => readingFrom(fold, inputs, [turns.is(index + 1)])),
    ),
    ...otherFolds.map((fold) => ({ ...merging(fold), filter: turns.is(0) })),
  ];
  const renamedKeys = keyAttributes.map(({ name, id }, index) => new Alias(turns.keys[index], name, id));
  return new HashAggregateExec(renamedKeys, secondFolds, estimates, groupFinely(aggregation, turns, child));
}

function isWorthKeeping(input: PhysicalPlan, { inputRows }: Estimates, settings: Settings): boolean {
  const isLarge = inputRows >= MIN_SEPARATED_MORSELS * morselRowsIn(settings);
  return isLarge && inputRows * input.output.length <= MAX_KEPT_VALUES;
}

/** A grouping for each turn, over input that is kept. Each has NULL for the columns of the others. */
function groupSeparately(
  { keys, otherFolds, estimates }: DistinctAggregation,
  turns: Turns,
  child: PhysicalPlan,
): PhysicalPlan {
  const input = new ReuseExec(`${turns.column}`, child);
  const groupings = [
    new HashAggregateExec(keys, otherFolds, estimates, input),
    ...turns.sets.map(
      ({ inputs }) => new HashAggregateExec([...keys, ...inputs], [], finerThan(estimates), input),
    ),
  ];
  const columns = groupings.flatMap(({ output }) => output.slice(keys.length));
  const padded = groupings.map((grouping, turn) => {
    const own = new Set(grouping.output.map(({ id }) => id));
    const pad = (column: Attribute): NamedExpression =>
      own.has(column.id) ? column : new Alias(new Literal(null, column.dataType), column.name);
    const mark = new Alias(new Literal(turn, INT), turns.column.name);
    return new ProjectExec([...grouping.output.slice(0, keys.length), mark, ...columns.map(pad)], grouping);
  });
  const output = [...turns.keys, turns.column, ...columns.map((column) => column.withNullable(true))];
  return new UnionExec(padded.slice(otherFolds.length === 0 ? 1 : 0), output);
}

/** One grouping, in which each row is repeated for every turn, with only that turn's inputs. */
function groupRepeatedRows(
  { keys, otherFolds, estimates }: DistinctAggregation,
  turns: Turns,
  child: PhysicalPlan,
): PhysicalPlan {
  const others = otherFolds.map((fold) => ({ fold, inputs: inputsOf(fold).map(aliased) }));
  const setInputs = turns.sets.map(({ inputs }) => inputs);
  const inputsByTurn = [others.flatMap(({ inputs }) => inputs), ...setInputs];
  const allInputs = inputsByTurn.flat();
  const projections = inputsByTurn.map((own, turn) => [
    ...keys.map((key) => key.toAttribute()),
    new Literal(turn, INT),
    ...allInputs.map((input) =>
      own.includes(input) ? withoutAlias(input) : new Literal(null, input.dataType),
    ),
  ]);
  const withKeys = new ProjectExec([...child.output, ...keys.filter((key) => key instanceof Alias)], child);
  const expand = new ExpandExec(
    projections.slice(others.length === 0 ? 1 : 0),
    [...turns.keys, turns.column, ...allInputs.map(toNullable)],
    withKeys,
  );
  return new HashAggregateExec(
    [...turns.keys, turns.column, ...setInputs.flat().map(toNullable)],
    others.map(({ fold, inputs }) => readingFrom(fold, inputs, [turns.is(0)])),
    finerThan(estimates),
    expand,
  );
}

function finerThan({ inputRows }: Estimates): Estimates {
  return { inputRows, groups: inputRows };
}

function keyOfInputs({ args, filter }: Fold): string {
  return [...args, filter].map((input) => input?.semanticKey).join(" ");
}

/** The arguments, evaluated only where the filter holds, and then the filter. */
function inputsOf({ args, filter }: Fold): Expression[] {
  if (filter === undefined) return [...args];
  return [...args.map((arg) => new CaseWhen([{ when: filter, then: arg }], undefined)), filter];
}

function aliased(input: Expression): Alias {
  return new Alias(input, "input");
}

function toNullable(input: Alias): Attribute {
  return input.toAttribute().withNullable(true);
}

/** The fold over columns that hold its `inputsOf`, for the rows that meet the conditions. */
function readingFrom(fold: Fold, inputs: readonly Alias[], conditions: readonly Expression[]): Fold {
  const columns = inputs.map(toNullable);
  const filters = [...conditions, ...columns.slice(fold.args.length)];
  return {
    ...fold,
    args: columns.slice(0, fold.args.length),
    filter: filters.length === 0 ? undefined : andOf(filters),
  };
}
