import {
  BIT_OPERATORS,
  type BitOperator,
  bitPatternRange,
  highBits,
  lowBits,
} from "../../../codegen/bitwise.js";
import type { CodeBuilder } from "../../../codegen/builder.js";
import { allOf, anyOf, code, type Code, FALSE, not, term, TRUE } from "../../../codegen/code.js";
import { storageFor } from "../../../codegen/columns.js";
import { generateLess } from "../../../codegen/comparison.js";
import { rangeOf } from "../../../codegen/integers.js";
import { isInteger, namedInParts, type Operand, present, toBigInt } from "../../../codegen/operand.js";
import { INT32_RANGE, INT64_RANGE, magnitude, type Range, within } from "../../../codegen/range.js";
import { digitsOf, hasWords, wordCount, wordsAreLess, wordsOf } from "../../../codegen/words.js";
import { CARRY_LIMIT } from "../../../runtime/stages/accumulators.js";
import type { GroupOutput } from "../../../runtime/stages/group-table.js";
import { MORSEL_ROWS } from "../../../runtime/stages/state.js";
import { valueKindOf } from "../../types/data-type.js";
import { callAggregator, picksOneRow, under } from "./aggregator-code.js";
import type { Fold, FoldOperation } from "./fold.js";
import { gatherRow } from "./gathering-code.js";
import type { GroupArrays } from "./group-arrays.js";
import { pickExtreme, pickRow } from "./pick-code.js";
import type { StageContext } from "./stage-context.js";

/** Marks a total that has overflowed: no value that is added to it brings it back within any limit. */
const OVERFLOWED_TOTAL = 10n ** 60n;
const MAX_ROWS_IN_TABLE = 2 ** 31;

/** Generates the code that adds one row to each fold of its group. */
export class FoldCode {
  /** The arrays that count rows, by the condition under which they count. */
  private readonly counters = new Map<string, number>();
  private readonly builder: CodeBuilder;

  constructor(
    private readonly stage: StageContext,
    private readonly arrays: GroupArrays,
  ) {
    this.builder = stage.builder;
  }

  generate(fold: Fold): GroupOutput[] {
    const { stage, builder } = this;
    const kind = valueKindOf(fold.states[0].dataType);
    const passes = fold.filter === undefined ? TRUE : stage.generateCondition(fold.filter);

    return under(builder, passes, () => {
      if (picksOneRow(fold.call)) return pickRow(stage, this.arrays, fold);
      const { gathering } = fold.call.aggregator;
      if (gathering !== undefined) return gatherRow(stage, this.arrays, fold, gathering);
      const operands = fold.args.map((arg) => namedInParts(builder, "value", stage.generate(arg)));
      const takesNulls = fold.operation === "update" && fold.call.aggregator.acceptsNulls === true;
      const hasValues = takesNulls ? TRUE : allOf(operands.map((operand) => not(operand.isNull)));
      const condition = `${fold.filter?.semanticKey ?? ""} ${hasValues.text}`;

      return under(builder, hasValues, (): GroupOutput[] => {
        const inputs = takesNulls ? operands : operands.map((operand) => ({ ...operand, isNull: FALSE }));
        if (fold.operation === "count") return [{ kind, pool: null, arrays: [this.counter(condition)] }];
        if (fold.operation === "update" || fold.operation === "merge") {
          return callAggregator(builder, this.arrays, fold, inputs);
        }
        const isExtreme = fold.operation === "min" || fold.operation === "max";
        if (isExtreme && !hasWorstValue(inputs[0])) {
          return [pickExtreme(builder, this.arrays, fold, inputs[0])];
        }
        const arrays = this.accumulate(fold, inputs[0]);

        const seesEveryRow = this.arrays.shape !== "one" && passes === TRUE && hasValues === TRUE;
        const isNeverNull = fold.operation === "tally" || seesEveryRow;
        return [{ kind, pool: null, arrays, count: isNeverNull ? undefined : this.counter(condition) }];
      });
    });
  }

  private counter(condition: string): number {
    const existing = this.counters.get(condition);
    if (existing !== undefined) return existing;
    const { array, element } = this.arrays.accumulator("count", "float64", 0);
    this.builder.emit(code`${element}++;`);
    this.counters.set(condition, array);
    return array;
  }

  private accumulate(fold: Fold, operand: Operand): number[] {
    switch (fold.operation) {
      case "min":
      case "max":
        return [this.extreme(fold, operand)];
      case "and":
      case "or":
      case "xor":
        return [this.bits(fold.operation, operand)];

      default:
        return this.mayReturnTo(fold.limit, operand)
          ? this.watchedSum(operand, fold.limit)
          : this.sum(operand);
    }
  }

  /** Whether the total could leave the limit and come back, which takes large values of both signs. */
  private mayReturnTo(limit: Range | undefined, operand: Operand): limit is Range {
    if (limit === undefined) return false;
    const range = rangeOf(operand);
    const rows = Math.min(this.stage.sourceRows * this.stage.fanOut, MAX_ROWS_IN_TABLE);
    return range.min < 0n && range.max > 0n && Number(magnitude(range)) * rows >= Number(limit.max);
  }

  private watchedSum(operand: Operand, limit: Range): number[] {
    const { builder, arrays } = this;
    if (limit.max === INT64_RANGE.max && within(rangeOf(operand), INT64_RANGE)) {
      return this.watchedLongSum(operand);
    }
    const { array, element } = arrays.accumulator("sum", "object", 0n);
    const total = builder.constant("total", code`${element} + ${toBigInt(operand)}`);
    const isOutside = term`${total} < ${limit.min} || ${total} > ${limit.max}`;
    builder.emit(code`${element} = ${isOutside} ? ${OVERFLOWED_TOTAL} : ${total};`);
    return [array];
  }

  /** Adds in two words, of which the lower hands its carry on at once, so that the higher shows an overflow. */
  private watchedLongSum(operand: Operand): number[] {
    const { builder, arrays } = this;
    const [low, high] = ["low", "high"].map((hint) => arrays.accumulator(hint, "float64", 0));
    const lowTotal = builder.constant("low", code`${low.element} + (${lowBits(operand)} >>> 0)`);
    const carry = builder.constant("carry", code`+(${lowTotal} >= ${2 ** 32})`);
    const highTotal = builder.constant("high", code`${high.element} + ${highBits(operand)} + ${carry}`);
    builder.emit(
      code`${low.element} = ${lowTotal} - ${carry} * ${2 ** 32};`,
      code`${high.element} = (${highTotal} | 0) === ${highTotal} ? ${highTotal} : ${CARRY_LIMIT};`,
    );
    return [low.array, high.array];
  }

  private sum(operand: Operand): number[] {
    const { representation, value } = operand;
    if (!isInteger(representation)) return [this.addExactly(value, undefined)];
    if (representation.kind === "number" && magnitude(representation) <= CARRY_LIMIT) {
      return [this.addExactly(value, representation)];
    }
    if (hasWords(operand)) {
      const digits = digitsOf(wordsOf(operand, wordCount(representation)));
      const lower = { min: 0n, max: 2n ** 32n };
      return digits.map((digit, place) =>
        this.addExactly(digit, place < digits.length - 1 ? lower : INT32_RANGE),
      );
    }
    const { array, element } = this.arrays.accumulator("sum", "object", 0n);
    this.builder.emit(code`${element} += ${value};`);
    return [array];
  }

  /** Adds in a double. Where the range and the row count cannot rule out a lost digit, the table carries. */
  private addExactly(value: Code, range: Range | undefined): number {
    const { sourceRows, fanOut } = this.stage;
    const reaches = (bound: bigint, rows = sourceRows): boolean =>
      bound > 0n && !(Number(bound) * rows * fanOut < CARRY_LIMIT);
    const mayCarry = range !== undefined && reaches(magnitude(range));
    // A call in the loop slows all of it, so a few sums are rather looked over between slices.
    const hasFewGroups = this.arrays.shape === "one" || this.arrays.shape === "small";
    const isSwept = mayCarry && hasFewGroups && !reaches(magnitude(range), MORSEL_ROWS);
    const { array, element } = this.arrays.accumulator("sum", "float64", 0, isSwept);
    if (!mayCarry || isSwept) {
      this.builder.emit(code`${element} += ${value};`);
      return array;
    }
    const total = this.builder.constant("total", code`${element} + ${value}`);
    const isLarge = anyOf([
      reaches(range.max) ? term`${total} >= ${CARRY_LIMIT}` : FALSE,
      reaches(-range.min) ? term`${total} <= ${-CARRY_LIMIT}` : FALSE,
    ]);
    const carried = code`+state.carry(${array}, ${this.arrays.group}, ${total})`;
    this.builder.emit(code`${element} = ${isLarge} ? ${carried} : ${total};`);
    return array;
  }

  private extreme({ operation }: Fold, operand: Operand): number {
    const { builder } = this;
    const isMin = operation === "min";
    const storage = storageFor(operand.representation);
    if (storage === "bigint64") return this.longExtreme(operation, operand);

    const { array, element } = this.arrays.accumulator(operation, storage, worstValue(operand, isMin));
    const best = present(element, operand.representation);
    const isBetter = isMin
      ? generateLess(builder, operand, best, false)
      : generateLess(builder, best, operand, false);
    builder.when(isBetter, () => builder.emit(code`${element} = ${operand.value};`));
    return array;
  }

  private longExtreme(operation: FoldOperation, operand: Operand): number {
    const { builder } = this;
    const { min, max } = rangeOf(operand);
    const { array, words: best } = this.arrays.longAccumulator(operation, operation === "min" ? max : min);
    const words = wordsOf(operand, 2);
    const isBetter =
      operation === "min" ? wordsAreLess(words, best, false) : wordsAreLess(best, words, false);
    builder.when(isBetter, () =>
      builder.emit(...best.map((word, index) => code`${word} = ${words[index]};`)),
    );
    return array;
  }

  private bits(operator: BitOperator, operand: Operand): number {
    const symbol = BIT_OPERATORS[operator];
    const neutral = operator === "and" ? -1 : 0;
    if (within(bitPatternRange([rangeOf(operand)]), INT32_RANGE)) {
      const { array, element } = this.arrays.accumulator("mask", "int32", neutral);
      this.builder.emit(code`${element} ${symbol}= ${lowBits(operand)};`);
      return array;
    }
    const { array, words } = this.arrays.longAccumulator("mask", BigInt(neutral));
    this.builder.emit(...wordsOf(operand, 2).map((word, index) => code`${words[index]} ${symbol}= ${word};`));
    return array;
  }
}

function hasWorstValue({ representation }: Operand): boolean {
  return isInteger(representation) ? within(representation, INT64_RANGE) : representation.kind === "float";
}

/** What every value replaces, or equals. Among doubles NaN is the greatest. */
function worstValue({ representation }: Operand, isMin: boolean): number {
  if (!isInteger(representation)) return isMin ? NaN : -Infinity;
  return Number(isMin ? representation.max : representation.min);
}
