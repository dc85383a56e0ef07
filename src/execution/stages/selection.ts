/**
 * A condition that a processor cannot predict costs more as a branch than all the rest of a simple row. So cheap
 * conditions on a stage's source run ahead of its loop, without branches: each pass narrows a list of rows.
 */
import type { Captured } from "../../../codegen/builder.js";
import { code, type Code, FALSE, isCheap, join, not, term } from "../../../codegen/code.js";
import type { ColumnAccess } from "../../../codegen/columns.js";
import { referToSelector, type SelectorTest } from "../../../codegen/selectors.js";
import type { NumberStorage } from "../../../runtime/columns/storage.js";
import type { Expression } from "../../expressions/expression.js";
import { And, Or } from "../../functions/predicates/logic.js";
import type { StageContext } from "./stage-context.js";

/** The loads of one row, and then a term that is 1 to keep it and 0 to drop it. */
export type RowTest = Captured<Code>;

/** A test that one of the shared selectors can make. No NULL passes it. */
export interface ColumnTest {
  readonly kind: SelectorTest;
  readonly column: ColumnAccess;
  readonly parameters: readonly Code[];
}

/** A first pass that needs no column: a call that fills the list from the whole slice, and returns its length. */
export interface SliceTest {
  select(rows: Code): Code;
}

export interface SelectionPass {
  readonly test: RowTest | ColumnTest | SliceTest;
  /** A guess at the share of rows that it keeps. */
  readonly passRate: number;
  describe(): string;
}

/** A test that keeps fewer rows than this is predictable, and then a branch is quicker than a store. */
const RARE = 0.03;

/** Longer code is left to the stage's own loop, which can spread it over functions. */
const MAX_TEST_LENGTH = 2000;

/** A test for the condition, unless its code could raise an error. */
export function testFor(stage: StageContext, condition: Expression): RowTest | undefined {
  const attempt = (generate: () => Code): RowTest | undefined => {
    const { statements, result: inner } = stage.builder.capture(() => {
      stage.preload([condition]);
      return stage.builder.capture(generate);
    });
    const isPlain = inner.statements.length === 0 && inner.result.text.length < MAX_TEST_LENGTH;
    return isPlain ? { statements, result: inner.result } : undefined;
  };
  const eager = attempt(() => withoutBranches(stage, condition));
  if (eager === undefined || isCheap(eager.result)) return eager;
  return attempt(() => term`+${stage.generateCondition(condition)}`);
}

function withoutBranches(stage: StageContext, condition: Expression): Code {
  if (condition instanceof And || condition instanceof Or) {
    const operands = condition.children.map((child) => withoutBranches(stage, child));
    return term`${join(operands, condition instanceof And ? code` & ` : code` | `)}`;
  }
  const { value, isNull } = stage.generate(condition);
  return isNull === FALSE ? term`+${value}` : term`+${not(isNull)} & +${value}`;
}

/** The rows that passes have selected so far: all of the slice, while there is no `count`. */
interface Selected {
  readonly rows: Code;
  readonly count: Code | undefined;
}

/** Emits the passes, and returns the list of selected rows with the variable that counts them. */
export function emitSelection(
  stage: StageContext,
  passes: readonly SelectionPass[],
): { rows: Code; count: Code } {
  const rows = stage.builder.hoist("selection", code`runtime.selection`);
  let count: Code | undefined;
  for (const { test, passRate, describe } of passes) {
    stage.builder.comment(describe);
    const keepsFew = passRate < RARE;
    if ("select" in test) count = stage.builder.constant("selected", test.select(rows));
    else if ("column" in test) count = callSelector(stage, test, keepsFew, { rows, count });
    else count = emitPass(stage, test, keepsFew, { rows, count });
  }
  return { rows, count: count as Code };
}

const SELECTOR_NAMES = { range: "selectBetween", bitmap: "selectKeys", table: "selectByTable" };

function callSelector(
  { builder }: StageContext,
  test: ColumnTest,
  keepsFew: boolean,
  before: Selected,
): Code {
  const { kind, column, parameters } = test;
  const selector = referToSelector(builder, SELECTOR_NAMES[kind], {
    test: kind,
    storage: column.layout.storage as NumberStorage,
    nullable: column.nulls !== undefined,
    narrows: before.count !== undefined,
    keepsFew,
  });
  const arrays = column.nulls === undefined ? [column.values] : [column.values, column.nulls];
  const span = before.count === undefined ? code`start, end` : code`0, ${before.count}`;
  return builder.constant(
    "selected",
    code`${selector}(${join([...arrays, before.rows, span, ...parameters])})`,
  );
}

function emitPass({ builder, row }: StageContext, test: RowTest, keepsFew: boolean, before: Selected): Code {
  const { rows } = before;
  const count = builder.mutable("selected", code`0`);
  const index = builder.variable("index");
  const head =
    before.count === undefined
      ? code`for (let ${row} = start; ${row} < end; ${row}++)`
      : code`for (let ${index} = 0; ${index} < ${before.count}; ${index}++)`;
  builder.block(head, () => {
    if (before.count !== undefined) builder.emit(code`const ${row} = ${rows}[${index}];`);
    builder.emit(...test.statements);
    if (keepsFew) builder.emit(code`if (${test.result} !== 0) ${rows}[${count}++] = ${row};`);
    else builder.emit(code`${rows}[${count}] = ${row};`, code`${count} = ${count} + ${test.result} | 0;`);
  });
  return count;
}
