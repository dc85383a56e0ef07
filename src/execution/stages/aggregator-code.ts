/** Generates the folds that keep an aggregator's own state: in typed arrays if it is flat, and else as an object. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, identifier, join, term, TRUE } from "../../../codegen/code.js";
import { type Operand, toExactOrNull } from "../../../codegen/operand.js";
import type { GroupOutput } from "../../../runtime/stages/group-table.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Recipe } from "../../expressions/recipe.js";
import { BOOLEAN, DOUBLE, NULL, valueKindOf } from "../../types/data-type.js";
import type { Fold } from "./fold.js";
import type { GroupArrays } from "./group-arrays.js";

/** A state of which nothing is known but that it is an object. */
const OPAQUE_STATE = NULL;

/** Whether the first of the call's state columns is already its result. */
export function picksOneRow({ aggregator: { flatState } }: AggregateCall): boolean {
  return flatState !== undefined && flatState !== "doubles";
}

export function stateColumnsOf(call: AggregateCall): Attribute[] {
  const { flatState } = call.aggregator;
  if (flatState === undefined) return [new Attribute("update", OPAQUE_STATE, false)];
  if (flatState === "doubles") return fieldsOf(call).map((field) => new Attribute(field, DOUBLE, false));
  // The second column is NULL while no row has been picked.
  const rankType = flatState === "first" || flatState === "last" ? BOOLEAN : call.args[1].dataType;
  return [new Attribute(flatState, call.dataType, true), new Attribute("rank", rankType, true)];
}

/** The state that the aggregator's methods take, from the values of its columns. */
export function stateFrom(builder: CodeBuilder, call: AggregateCall, values: readonly Code[]): Code {
  if (call.aggregator.flatState === undefined) {
    // An aggregator may use `null` as a state.
    return term`${values[0]} === undefined ? ${referToAggregator(builder, call)}.initial() : ${values[0]}`;
  }
  // Once V8 has inlined the method, it never makes this object.
  return code`{ ${join(fieldsOf(call).map((field, index) => code`${identifier(field)}: ${values[index]}`))} }`;
}

export function referToAggregator(
  builder: CodeBuilder,
  { aggregator, declaration, facts }: AggregateCall,
): Code {
  const recipe: Recipe = { source: { kind: "function", key: declaration.name, facts }, helper: undefined };
  return builder.reference("aggregator", aggregator, recipe);
}

function fieldsOf({ aggregator }: AggregateCall): string[] {
  return Object.keys(aggregator.initial() as object);
}

/** Emits the code that adds a row, or a later state, to the state of the row's group. */
export function callAggregator(
  builder: CodeBuilder,
  arrays: GroupArrays,
  { operation, args, call }: Fold,
  operands: readonly Operand[],
): GroupOutput[] {
  const fields = call.aggregator.flatState === undefined ? undefined : fieldsOf(call);
  const parts = fields?.map((field) => arrays.accumulator(field, "float64", 0)) ?? [
    arrays.accumulator("state", "object", undefined),
  ];
  const aggregator = referToAggregator(builder, call);
  const state = stateFrom(
    builder,
    call,
    parts.map(({ element }) => element),
  );
  const keep = (next: Code): void => {
    if (fields === undefined) return builder.emit(code`${parts[0].element} = ${next};`);
    const record = builder.constant("record", next);
    builder.emit(
      ...fields.map((field, index) => code`${parts[index].element} = ${record}.${identifier(field)};`),
    );
  };

  if (operation === "merge") {
    const values = operands.map(({ value }) => value);
    const later = fields === undefined ? values[0] : stateFrom(builder, call, values);
    const hasRows = term`${values[0]} !== ${fields === undefined ? code`undefined` : 0}`;
    builder.when(hasRows, () => keep(code`${aggregator}.merge(${state}, ${later})`));
  } else {
    const values = operands.map((operand, index) =>
      toExactOrNull(builder, operand, valueKindOf(args[index].dataType)),
    );
    keep(code`${aggregator}.update(${join([state, ...values])})`);
  }
  return parts.map(({ array }) => ({
    kind: fields === undefined ? "object" : "float",
    pool: null,
    arrays: [array],
  }));
}

/** Generates code that runs only where the condition holds. */
export function under<Result>(builder: CodeBuilder, condition: Code, generate: () => Result): Result {
  if (condition === TRUE) return generate();
  const { statements, result } = builder.capture(generate);
  if (statements.length > 0) builder.when(condition, () => builder.emit(...statements));
  return result;
}
