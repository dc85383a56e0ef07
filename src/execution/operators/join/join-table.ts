import { code, type Code, FALSE, not, term, TRUE } from "../../../../codegen/code.js";
import {
  codingFor,
  encodeAhead,
  encodeKey,
  findSlot,
  type KeyCoding,
  touchSlot,
} from "../../../../codegen/keys.js";
import type { Operand } from "../../../../codegen/operand.js";
import type { Lease } from "../../../../runtime/columns/lease.js";
import { createTable } from "../../../../runtime/columns/table.js";
import type { Batch, Vector } from "../../../../runtime/columns/vector.js";
import { Interner } from "../../../../runtime/kernels/hash-tables/interner.js";
import {
  buildJoinIndex,
  type BuildKeys,
  type JoinIndex,
} from "../../../../runtime/kernels/hash-tables/join-index.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import type { DataType } from "../../../types/data-type.js";
import type { QueryRun } from "../../query-run.js";
import { addToInterner, findInInterner } from "../../stages/interning.js";
import { pipelineOver } from "../../stages/pipeline.js";
import { MIN_PREFETCHED_LENGTH, prefetchSlots } from "../../stages/prefetch.js";
import type { StageContext } from "../../stages/stage-context.js";
import { dividerFor, threadsFor } from "../../threads/pieces.js";
import type { PhysicalPlan } from "../physical-plan.js";

export interface BuildKey {
  readonly vector: Vector;
  readonly type: DataType;
  readonly nullSafe: boolean;
}

/** A join's build side, indexed by its keys. Without keys, every row is in one chain. */
export class JoinTable {
  private constructor(
    readonly rows: Batch,
    readonly index: JoinIndex,
    private readonly types: readonly DataType[],
    private readonly encoding: KeyEncoding,
  ) {}

  static *build(
    run: QueryRun,
    owner: PhysicalPlan,
    rows: Batch,
    keys: readonly BuildKey[],
    lease: Lease,
  ): Task<JoinTable> {
    const encoding = yield* encodeBuildKeys(run, owner, rows.length, keys, lease);
    const types = keys.map((key) => key.type);
    const threads = threadsFor(run.resources.usableThreads, rows.length);
    const index = yield* buildJoinIndex(encoding.keys, lease, dividerFor(threads, rows.length), threads);
    return new JoinTable(rows, index, types, encoding);
  }

  /** Has the stage fetch the slots of a large hash table ahead of its lookups. */
  prefetch(stage: StageContext, keys: readonly Expression[]): void {
    const { builder } = stage;
    const { directory } = this.index;
    if (directory.kind !== "hashed" || directory.slots.entries.length <= MIN_PREFETCHED_LENGTH) return;
    const { entries, shift } = directory.slots;
    prefetchSlots(stage, keys, TRUE, (operands) => {
      const key = encodeAhead(builder, this.encoding.codings, operands);
      return (
        key &&
        touchSlot(
          { entries: builder.reference("entries", entries), shift: builder.tunable("shift", shift) },
          key.words,
        )
      );
    });
  }

  /** Emits a lookup, and returns a variable that holds the first row with these keys, or -1. */
  emitLookup(stage: StageContext, operands: readonly Operand[]): Code {
    const { builder } = stage;
    const { codings, interners } = this.encoding;
    const { directory } = this.index;
    const { words, isValid } = encodeKey(builder, codings, operands, (operand, index) =>
      findInInterner(builder, interners[index], operand, this.types[index], stage.sourceRows),
    );
    const [word] = words;
    const match = builder.mutable("match", code`-1`);

    builder.when(isValid, () => {
      if (directory.kind === "direct") {
        builder.emit(code`${match} = ${builder.reference("heads", directory.heads)}[${word}] - 1 | 0;`);
      } else if (directory.kind === "ranked") {
        const bits = builder.constant(
          "bits",
          code`${builder.reference("keyBits", directory.bits)}[${word} >>> 5]`,
        );
        const below = code`runtime.bitCount(${bits} & ~(-1 << ${word}))`;
        const rank = code`${builder.reference("ranks", directory.ranks)}[${word} >>> 5] + ${below} | 0`;
        const head = code`${builder.reference("heads", directory.heads)}[${rank}] - 1 | 0`;
        builder.emit(code`if ((${bits} >>> ${word} & 1) !== 0) ${match} = ${head};`);
      } else {
        const { slots } = directory;
        const entries = builder.reference("entries", slots.entries);
        const access = {
          entries,
          shift: builder.tunable("shift", slots.shift),
          mask: builder.tunable("slotMask", slots.capacity - 1),
        };
        builder.emit(code`${match} = ${entries}[${findSlot(builder, access, words)}] - 1 | 0;`);
      }
    });
    return match;
  }
}

interface KeyEncoding {
  readonly codings: readonly KeyCoding[];
  /** By key, for those that are interned. */
  readonly interners: readonly Interner[];
  readonly keys: BuildKeys;
}

/** A small stage of its own, so that both sides of the join encode their keys with the same code. */
function* encodeBuildKeys(
  run: QueryRun,
  owner: PhysicalPlan,
  rowCount: number,
  keys: readonly BuildKey[],
  lease: Lease,
): Task<KeyEncoding> {
  const attributes = keys.map((key) => new Attribute("key", key.type, true));
  const columns = keys.map((key) => key.vector);
  const table = createTable(
    columns.map(({ kind }) => kind),
    [{ length: rowCount, columns }],
  );

  const consume = (stage: StageContext): KeyEncoding => {
    const { builder, row } = stage;
    stage.preload(attributes);
    const operands = attributes.map((attribute) => stage.lookup(attribute));
    const codings = operands.map((operand, index) =>
      codingFor(operand, keys[index].nullSafe && operand.isNull !== FALSE, false),
    );
    const interners: Interner[] = [];
    const { words, isValid, domain } = encodeKey(builder, codings, operands, (operand, index) => {
      interners[index] = new Interner(rowCount);
      return addToInterner(stage, builder.reference("interner", interners[index]), operand, keys[index].type);
    });

    const encoded = {
      words: lease.uninitialized("int32", rowCount * words.length),
      keyWords: words.length,
      skipped: lease.zeros("uint8", rowCount),
      domain,
    };
    const output = builder.reference("words", encoded.words);
    builder.when(not(isValid), () =>
      builder.emit(code`${builder.reference("skipped", encoded.skipped)}[${row}] = 1;`),
    );
    builder.emit(
      ...words.map(
        (word, index) =>
          code`${output}[${words.length === 1 ? row : term`${row} * ${words.length} + ${index}`}] = ${word};`,
      ),
    );
    return { codings, interners, keys: encoded };
  };
  const sink = { expressions: [], consume, describe: () => "Encode the keys of a join's build side" };
  return yield* run.runForEffects(owner, pipelineOver(table, attributes), sink);
}
