/** Generates the folds that gather a group's values in lists, and the results that are made of those. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code, FALSE, invoke, not } from "../../../codegen/code.js";
import { outputColumnFor, storeOperand } from "../../../codegen/columns.js";
import { named, type Operand, withoutList, withoutNegativeZero } from "../../../codegen/operand.js";
import { hasCounts } from "../../../runtime/stages/group-lists.js";
import type { GroupOutput } from "../../../runtime/stages/group-table.js";
import type { ValueKind } from "../../../runtime/values.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { Gathering } from "../../expressions/gathering.js";
import { fromExact } from "../../expressions/representation.js";
import { ArrayType, LONG, valueKindOf } from "../../types/data-type.js";
import { referToAggregator, under } from "./aggregator-code.js";
import type { Fold } from "./fold.js";
import type { GroupArrays } from "./group-arrays.js";
import { addedToPool, isComputedText } from "./row-sink.js";
import type { StageContext } from "./stage-context.js";

export function listColumnsOf({ args }: AggregateCall, { keeps, listed, digest }: Gathering): Attribute[] {
  const types = listed.map(
    (ordinal, index) => new ArrayType(digest?.dataType ?? args[ordinal].dataType, index > 0),
  );
  if (hasCounts(keeps)) types.push(new ArrayType(LONG, false));
  return types.map((type) => new Attribute("list", type, false));
}

/** The same for calls that can read the same lists, as several percentiles of one value can. */
export function listsKeyOf(call: AggregateCall, { keeps, listed, digest }: Gathering): string {
  if (digest !== undefined) return call.semanticKey;
  const inputs = [...listed.map((ordinal) => call.args[ordinal]), call.filter];
  return `${keeps} ${inputs.map((input) => input?.semanticKey).join(" ")}`;
}

/** Emits the code that adds a row's values, or the lists of a later state, to the lists of the row's group. */
export function gatherRow(
  stage: StageContext,
  arrays: GroupArrays,
  { operation, args, call, states }: Fold,
  { keeps, listed, digest }: Gathering,
): GroupOutput[] {
  const { builder } = stage;
  const merges = operation === "merge";
  const inputs = merges ? args : listed.map((ordinal) => args[ordinal]);
  const [first, ...others] = inputs.map((input) =>
    named(builder, "value", withoutList(builder, stage.generate(input))),
  );

  return under(builder, not(first.isNull), () => {
    let leading: Operand = { ...first, isNull: FALSE };
    if (digest !== undefined && !merges) {
      const self = builder.hoist("digest", code`${referToAggregator(builder, call)}.gathering.digest`);
      leading = digest.generate(builder, leading, self);
    }
    // Of two values that are equal, only one is kept.
    if (keeps !== "all") leading = withoutNegativeZero(leading);
    const lists = builder.hoist("lists", code`state.stores[${arrays.specs.length}]`);
    const row = builder.constant("listed", code`${lists}.add(${arrays.group})`);
    const columns = [leading, ...others].map((operand, index) => {
      const kind = merges ? "object" : elementKindOf(states[index]);
      const isText = isComputedText(operand, kind);
      const stored = isText ? addedToPool(stage, operand, code`${lists}.texts[${index}]`) : operand;
      const column = outputColumnFor(stored, kind);
      const nulls = column.nullable ? code`${lists}.nulls[${index}]` : undefined;
      builder.emit(...storeOperand(stored, code`${lists}.values[${index}]`, nulls, row));
      return { ...column, isText };
    });
    const array = arrays.addStore({
      store: "lists",
      keeps,
      columns: columns.map(({ kind, storage, nullable, isText }) => ({ kind, storage, nullable, isText })),
      mergedKinds: merges ? states.map(elementKindOf) : undefined,
    });
    return states.map((_, index) => ({
      kind: "object",
      pool: columns.at(index)?.pool ?? null,
      arrays: [array],
    }));
  });
}

export function generateGathered(
  builder: CodeBuilder,
  call: AggregateCall,
  { generate }: Gathering,
  states: readonly Expression[],
  operands: readonly Operand[],
): Operand {
  const lists = operands.map((operand) => named(builder, "list", operand));
  const finish = (...args: readonly Code[]): Code => {
    const slices = lists.map(({ value, representation }, index) =>
      representation.kind === "nested"
        ? invoke(code`runtime.sliceOfEntry`, builder.reference("pool", representation.pool), value)
        : invoke(code`runtime.sliceOfArray`, builder.reference("kind", elementKindOf(states[index])), value),
    );
    const method = code`${referToAggregator(builder, call)}.gathering.finish`;
    return builder.constant("result", invoke(method, ...args, ...slices));
  };
  return generate?.({ builder, lists, finish }) ?? fromExact(builder, finish(), call.dataType, call.nullable);
}

function elementKindOf({ dataType }: Expression): ValueKind {
  return valueKindOf((dataType as ArrayType).elementType);
}
