/** Generates the folds that keep values of one of a group's rows. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { allOf, choose, code, type Code, FALSE, invoke, not, term, TRUE } from "../../../codegen/code.js";
import { outputColumnFor, storedValue } from "../../../codegen/columns.js";
import { generateLess } from "../../../codegen/comparison.js";
import { AS_VIEW, namedInParts, type Operand, present, withoutList } from "../../../codegen/operand.js";
import { EMPTY_VIEW, toView } from "../../../codegen/strings.js";
import { joinWords, wordsOf } from "../../../codegen/words.js";
import type { GroupOutput } from "../../../runtime/stages/group-table.js";
import type { ValueKind } from "../../../runtime/values.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";
import { under } from "./aggregator-code.js";
import type { Fold } from "./fold.js";
import type { Accumulator, GroupArrays } from "./group-arrays.js";
import { isComputedText } from "./row-sink.js";
import type { StageContext } from "./stage-context.js";

/** Where a group keeps one value. */
interface Slot {
  readonly held: Operand;
  /** The statements that replace that by the operand that the slot was made for. */
  readonly stores: readonly Code[];
  readonly output: GroupOutput;
}

/** `isEmpty` tells where the slot is NULL, for an operand that never is. */
function slotFor(
  builder: CodeBuilder,
  arrays: GroupArrays,
  hint: string,
  operand: Operand,
  dataType: DataType,
  isEmpty: Accumulator,
): Slot {
  const kind = valueKindOf(dataType);
  const { held, stores, output } = isComputedText(operand, kind)
    ? textSlot(builder, arrays, hint, operand)
    : plainSlot(arrays, hint, operand, kind);
  if (operand.isNull === FALSE) return { held, stores, output: { ...output, nulls: isEmpty.array } };
  const nulls = arrays.accumulator(`${hint}IsNull`, "uint8", 1);
  const storeNull = code`${nulls.element} = ${choose(operand.isNull, 1, 0)};`;
  return {
    held: { ...held, isNull: term`${nulls.element} !== 0` },
    stores: [...stores, storeNull],
    output: { ...output, nulls: nulls.array },
  };
}

/** A slot that rows are compared with. A computed struct is kept in fields too, so that only the winners are made. */
function rivalSlotFor(
  builder: CodeBuilder,
  arrays: GroupArrays,
  hint: string,
  operand: Operand,
  dataType: DataType,
  isEmpty: Accumulator,
): Slot {
  const whole = slotFor(builder, arrays, hint, operand, dataType, isEmpty);
  if (operand.fields === undefined || dataType.kind !== "struct") return whole;
  const parts = operand.fields.operands.map((field, index) => {
    const type = dataType.fields[index].dataType;
    return slotFor(builder, arrays, "field", keepable(builder, field, type), type, isEmpty);
  });
  return {
    held: { ...whole.held, fields: { ...operand.fields, operands: parts.map(({ held }) => held) } },
    stores: [whole, ...parts].flatMap(({ stores }) => stores),
    output: whole.output,
  };
}

function plainSlot(arrays: GroupArrays, hint: string, operand: Operand, kind: ValueKind): Slot {
  const { storage, pool } = outputColumnFor(operand, kind);
  if (storage === "bigint64") {
    const { array, words } = arrays.longAccumulator(hint, 0n);
    return {
      held: present(joinWords(words, "bigint"), operand.representation),
      stores: wordsOf(operand, 2).map((word, index) => code`${words[index]} = ${word};`),
      output: { kind, pool, arrays: [array] },
    };
  }
  const { array, element } = arrays.accumulator(hint, storage, storage === "object" ? null : 0);
  return {
    held: present(kind === "boolean" ? term`${element} !== 0` : element, operand.representation),
    stores: [code`${element} = ${storedValue(operand)};`],
    output: { kind, pool, arrays: [array] },
  };
}

function textSlot(builder: CodeBuilder, arrays: GroupArrays, hint: string, operand: Operand): Slot {
  const array = arrays.addStore({ store: "texts" });
  const texts = builder.hoist(`${hint}Texts`, code`state.stores[${array}]`);
  const place = code`${arrays.load(`${hint}Places`, code`state.arrays[${array}]`)}[${arrays.group}]`;
  const text = choose(operand.isNull, EMPTY_VIEW, toView(builder, operand));
  return {
    held: present(invoke(code`${texts}.at`, place), AS_VIEW),
    stores: [code`${place} = ${texts}.replace(${place}, ${text});`],
    output: { kind: "string", pool: null, arrays: [array] },
  };
}

/** The operand in a form that a slot can take, and that is computed once. */
function keepable(builder: CodeBuilder, operand: Operand, dataType: DataType): Operand {
  const { isNull } = operand;
  const form = isComputedText(operand, valueKindOf(dataType))
    ? { value: toView(builder, operand), isNull, representation: AS_VIEW }
    : withoutList(builder, operand);
  return namedInParts(builder, "value", form);
}

/** The minimum or maximum of values that have no worst one to start from. The operand is not NULL. */
export function pickExtreme(
  builder: CodeBuilder,
  arrays: GroupArrays,
  { operation, states: [state] }: Fold,
  operand: Operand,
): GroupOutput {
  const isEmpty = arrays.accumulator("isEmpty", "uint8", 1);
  const candidate = keepable(builder, operand, state.dataType);
  const { held, stores, output } = rivalSlotFor(
    builder,
    arrays,
    operation,
    candidate,
    state.dataType,
    isEmpty,
  );
  const [lesser, greater] = operation === "min" ? [candidate, held] : [held, candidate];
  builder.when(term`${isEmpty.element} !== 0 || ${generateLess(builder, lesser, greater, false)}`, () =>
    builder.emit(code`${isEmpty.element} = 0;`, ...stores),
  );
  return output;
}

/** As in Spark, the value is computed only for a row that replaces the one picked so far. */
export function pickRow(stage: StageContext, arrays: GroupArrays, fold: Fold): GroupOutput[] {
  const { builder } = stage;
  const { operation, args, call, states } = fold;
  const { flatState, acceptsNulls } = call.aggregator;
  const isEmpty = arrays.accumulator("isEmpty", "uint8", 1);
  const hasNoRow = term`${isEmpty.element} !== 0`;
  const evaluate = (index: number): Operand =>
    keepable(builder, stage.generate(args[index]), args[index].dataType);

  const pickWhen = (isWanted: Code, otherStores: readonly Code[]): GroupOutput =>
    under(builder, isWanted, () => {
      const value = evaluate(0);
      const skipsNull = operation === "update" && acceptsNulls !== true;
      const picked = skipsNull ? { ...value, isNull: FALSE } : value;
      const { stores, output } = slotFor(builder, arrays, "picked", picked, states[0].dataType, isEmpty);
      under(builder, skipsNull ? not(value.isNull) : TRUE, () =>
        builder.emit(code`${isEmpty.element} = 0;`, ...stores, ...otherStores),
      );
      return output;
    });

  if (flatState === "first" || flatState === "last") {
    const isRow = operation === "merge" ? not(evaluate(1).isNull) : TRUE;
    const picked = pickWhen(allOf([isRow, flatState === "first" ? hasNoRow : TRUE]), []);
    return [picked, { kind: "boolean", pool: null, arrays: [isEmpty.array], nulls: isEmpty.array }];
  }

  const rank = evaluate(1);
  const candidate = { ...rank, isNull: FALSE };
  const {
    held: best,
    stores,
    output,
  } = rivalSlotFor(builder, arrays, "rank", candidate, states[1].dataType, isEmpty);
  return under(builder, not(rank.isNull), () => {
    const [lesser, greater] = flatState === "greatest" ? [best, candidate] : [candidate, best];
    const isAsGood = generateLess(builder, lesser, greater, true);
    return [pickWhen(term`${hasNoRow} || ${isAsGood}`, stores), output];
  });
}
