import { choose, code, type Code, FALSE, term } from "../../../codegen/code.js";
import { outputColumnFor, storeOperand } from "../../../codegen/columns.js";
import {
  codingFor,
  encodeAhead,
  encodeKey,
  findSlot,
  type KeyCoding,
  touchSlot,
} from "../../../codegen/keys.js";
import {
  asInteger,
  named,
  type Operand,
  withoutList,
  withoutNegativeZero,
} from "../../../codegen/operand.js";
import { INT32_RANGE } from "../../../codegen/range.js";
import type { GroupOutput, GroupTableSpec } from "../../../runtime/stages/group-table.js";
import type { Expression } from "../../expressions/expression.js";
import { valueKindOf } from "../../types/data-type.js";
import { FoldCode } from "./fold-code.js";
import { dependsOnOrder, describeGrouping, expressionsOf, type Fold } from "./fold.js";
import { GroupArrays } from "./group-arrays.js";
import { addToInterner } from "./interning.js";
import type { Sink } from "./pipeline.js";
import { MIN_PREFETCHED_LENGTH, prefetchSlots } from "./prefetch.js";
import type { StageContext } from "./stage-context.js";

/** A directory this small is always worth having, and so is room for every group that it can hold. */
const SMALL_DOMAIN = 2 ** 12;
const DIRECTORY_SLOTS_PER_ROW = 8;
/** Clearing a larger directory costs more than hashing does, unless the groups fill some of it. */
const MAX_SPARSE_DOMAIN = 2 ** 22;
const DIRECTORY_SLOTS_PER_GROUP = 64;
const BYTES_PER_GROUP = 64;

/** A larger table takes too long to grow, which cannot be paused. */
const MAX_TABLE_BYTES = 2 ** 25;

/** What the calling thread alone pays, in rows, for each group of a worker that holds an object or an interned key. */
const ROWS_PER_POSTED_OBJECT = 64;
const ROWS_PER_INTERNED_KEY = 3;

export interface TableSizing {
  readonly inputRows: number;
  readonly groups: number;
  /** The most memory that a directory may take. */
  readonly directoryBytes: number;
  /** The groups at which a hash table makes way for a new one. `Infinity` asks for a single table of any kind. */
  readonly mostHashedGroups: number;
}

/** A table that looks nothing up. */
export const WITHOUT_KEYS = {
  kind: "groups",
  keyWords: 0,
  domain: undefined,
  isNumbered: false,
  expectedGroups: 1,
  mostGroups: Infinity,
  internerCount: 0,
} as const;

interface InternedKey {
  readonly interner: number;
  readonly number: Code;
}

/** Folds rows into a `GroupTable`, whose output is the keys and then the state of each fold. */
export class GroupSink implements Sink {
  readonly expressions: readonly Expression[];
  readonly dependsOnDivision: boolean;

  constructor(
    private readonly keys: readonly Expression[],
    private readonly folds: readonly Fold[],
    private readonly sizing: TableSizing,
  ) {
    this.expressions = [...keys, ...folds.flatMap(expressionsOf)];
    this.dependsOnDivision = folds.some(dependsOnOrder);
  }

  consume(stage: StageContext): GroupTableSpec {
    stage.preload(this.expressions);
    if (this.keys.length > 0) return this.consumeGrouped(stage);
    const arrays = new GroupArrays(stage, "one");
    const outputs = generateFolds(stage, arrays, this.folds);
    return {
      ...WITHOUT_KEYS,
      handOverCost: handOverCost(this.folds, arrays, 1, false),
      arrays: arrays.specs,
      outputs,
    };
  }

  describe(): string {
    return describeGrouping(this.keys, this.folds);
  }

  private consumeGrouped(stage: StageContext): GroupTableSpec {
    const { builder } = stage;
    const operands = this.keys.map((key) =>
      named(builder, "key", withoutNegativeZero(withoutList(builder, stage.generate(key)))),
    );
    const codings = operands.map((operand) => codingFor(operand, operand.isNull !== FALSE, true));
    const interned = new Map<number, InternedKey>();
    const key = encodeKey(builder, codings, operands, (operand, index) => {
      const interner = builder.hoist("interner", code`state.interners[${interned.size}]`);
      const added = addToInterner(stage, interner, operand, this.keys[index].dataType);
      const number = builder.constant("number", choose(operand.isNull, 0, added));
      interned.set(index, { interner: interned.size, number });
      return number;
    });

    const domain = (key.domain ?? Infinity) <= this.largestDirectory(stage) ? key.domain : undefined;
    const isFixed = domain !== undefined && domain <= SMALL_DOMAIN;

    // A computed value's number in its interner is new exactly when its group is.
    const [first, second] = codings;
    const isNumbered = second === undefined && first.kind === "interned" && first.size === undefined;
    const words = isNumbered
      ? [builder.constant("word", choose(operands[0].isNull, 0, term`${key.words[0]} + 1`))]
      : key.words;
    const isDirect = isNumbered || domain !== undefined;
    if (!isDirect) this.prefetch(stage, codings);

    const whenLarge = stage.fanOut > 1 ? "growing in the loop" : "large";
    const arrays = new GroupArrays(stage, isFixed ? "small" : whenLarge);
    // The lookup comes first in the code, but to let the table grow it has to know every array.
    const keyStores = builder.capture(() =>
      operands.map((operand, index) => this.storeKey(stage, arrays, operand, index, interned.get(index))),
    );
    const folds = builder.capture(() => generateFolds(stage, arrays, this.folds));
    emitLookup(stage, arrays, words, isDirect, keyStores.statements);
    builder.emit(...arrays.locating, ...folds.statements);

    const guess = Math.min(
      Math.ceil(this.sizing.directoryBytes / BYTES_PER_GROUP),
      Math.ceil(this.sizing.groups),
      stage.sourceRows,
      domain ?? Infinity,
    );
    return {
      kind: "groups",
      keyWords: key.words.length,
      domain,
      isNumbered,
      expectedGroups: isFixed ? domain : guess,
      mostGroups: this.mostGroups(arrays, domain === undefined && interned.size === 0),
      handOverCost: handOverCost(this.folds, arrays, guess, interned.size > 0),
      internerCount: interned.size,
      arrays: arrays.specs,
      outputs: [...keyStores.result, ...folds.result],
    };
  }

  private largestDirectory({ sourceRows, fanOut }: StageContext): number {
    const { inputRows, groups, directoryBytes } = this.sizing;
    const forRows = DIRECTORY_SLOTS_PER_ROW * Math.min(inputRows, sourceRows * fanOut);
    const forGroups = Math.max(MAX_SPARSE_DOMAIN, DIRECTORY_SLOTS_PER_GROUP * groups);
    return Math.max(SMALL_DOMAIN, Math.min(forRows, forGroups, directoryBytes / 4));
  }

  private mostGroups({ specs }: GroupArrays, isHashed: boolean): number {
    const { mostHashedGroups } = this.sizing;
    if (mostHashedGroups === Infinity) return Infinity;
    const affordable = Math.floor(MAX_TABLE_BYTES / (Float64Array.BYTES_PER_ELEMENT * specs.length));
    return isHashed ? Math.min(affordable, mostHashedGroups) : affordable;
  }

  private prefetch(stage: StageContext, codings: readonly KeyCoding[]): void {
    const { builder } = stage;
    prefetchSlots(
      stage,
      this.keys,
      term`state.slots.entries.length > ${MIN_PREFETCHED_LENGTH}`,
      (operands) => {
        const key = encodeAhead(builder, codings, operands);
        if (key === undefined) return undefined;
        const entries = builder.hoist("entries", code`state.slots.entries`);
        return touchSlot({ entries, shift: builder.hoist("shift", code`state.slots.shift | 0`) }, key.words);
      },
    );
  }

  private storeKey(
    { builder }: StageContext,
    arrays: GroupArrays,
    key: Operand,
    index: number,
    interned: InternedKey | undefined,
  ): GroupOutput {
    const kind = valueKindOf(this.keys[index].dataType);
    // A computed string is in its interner's pool already, and its number there is its code.
    const asCode = kind === "string" && key.representation.kind !== "pooled" ? interned : undefined;
    const operand = asCode ? { ...key, value: asCode.number, representation: asInteger(INT32_RANGE) } : key;
    const { storage, nullable, pool } = outputColumnFor(operand, kind);
    const array = arrays.specs.length;
    const values = arrays.declare("keys", storage, storage === "bigint64" ? 0n : 0);
    const nulls = nullable ? arrays.declare("keyNulls", "uint8", 0) : undefined;
    builder.emit(...storeOperand(operand, values, nulls, arrays.group));
    return {
      kind,
      pool,
      interner: asCode?.interner,
      arrays: [array],
      nulls: nullable ? array + 1 : undefined,
    };
  }
}

export function generateFolds(
  stage: StageContext,
  arrays: GroupArrays,
  folds: readonly Fold[],
): GroupOutput[] {
  const foldCode = new FoldCode(stage, arrays);
  return folds.flatMap((fold) => foldCode.generate(fold));
}

export function handOverCost(
  folds: readonly Fold[],
  { specs }: GroupArrays,
  groups: number,
  interns: boolean,
): number {
  if (
    folds.some(({ call }) => call.aggregator.listsRows === true && call.aggregator.gathering === undefined)
  ) {
    return Infinity;
  }
  const holdsObjects = specs.some(({ storage }) => storage === "object");
  return groups * (holdsObjects ? ROWS_PER_POSTED_OBJECT : interns ? ROWS_PER_INTERNED_KEY : 0);
}

/** Emits the code that finds the key's group, and starts a new one if there is none. */
function emitLookup(
  stage: StageContext,
  arrays: GroupArrays,
  words: readonly Code[],
  isDirect: boolean,
  keyStores: readonly Code[],
): void {
  const { builder } = stage;
  const { group } = arrays;
  const groupCount = builder.hoist("groupCount", code`state.count`, code`let`);
  const saveCount = code`state.count = ${groupCount};`;
  stage.epilogue.push(saveCount);

  const entries = isDirect
    ? arrays.load("directory", code`state.directory`)
    : arrays.load("entries", code`state.slots.entries`);
  const hashed = (): Code => {
    const shift = arrays.load("shift", code`state.slots.shift | 0`);
    const mask = arrays.load("slotMask", code`state.slots.capacity - 1 | 0`);
    return findSlot(builder, { entries, shift, mask }, words);
  };
  const position = isDirect ? words[0] : hashed();

  builder.emit(code`let ${group} = ${entries}[${position}] - 1 | 0;`);
  builder.when(code`${group} < 0`, () => {
    builder.emit(code`${group} = ${groupCount}++;`, code`${entries}[${position}] = ${groupCount};`);
    if (!isDirect) {
      builder.emit(...words.map((word, index) => code`${entries}[${position} + ${index + 1}] = ${word};`));
    }
    builder.emit(...keyStores);
    if (arrays.shape !== "growing in the loop") return;
    builder.when(code`${groupCount} === state.capacity`, () => {
      builder.emit(saveCount, code`state.reserve(1);`, ...arrays.reloads);
    });
  });
}
