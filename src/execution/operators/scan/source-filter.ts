import { isCheap } from "../../../../codegen/code.js";
import type { Table } from "../../../../runtime/columns/table.js";
import { valueAt, type Vector } from "../../../../runtime/columns/vector.js";
import { groupBy } from "../../../../runtime/lists.js";
import type { Value } from "../../../../runtime/values.js";
import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression, InternalRow } from "../../../expressions/expression.js";
import { andOf, conjunctsOf } from "../../../functions/predicates/logic.js";
import type { Selection } from "../../stages/pipeline.js";
import { type SelectionPass, testFor } from "../../stages/selection.js";
import type { StageContext } from "../../stages/stage-context.js";
import { filterOperator } from "../filter.js";
import { columnTestFor } from "./column-test.js";
import { describeKeyFilter, type KeyFilter, keyFilterTest } from "./key-filter.js";

const SAMPLE_ROWS = 48;
const MAX_PASSES = 16;
/** A condition that keeps more than this is predictable enough as a branch. */
const MAX_PASS_RATE = 0.9;
/** A join's keys are tested again at the join, so they have to drop more. */
const MAX_KEY_PASS_RATE = 0.6;

/** Orders a scan's cheap conditions, and the keys of the joins above it, by how many rows each drops. */
export function selectionFor(
  table: Table,
  attributes: readonly Attribute[],
  condition: Expression | undefined,
  keyFilters: readonly KeyFilter[],
): Selection {
  return (stage) => {
    const rated = keyFilters.flatMap((filter) => ratedKeyFilter(stage, filter, table, attributes));
    // These run last. Apart from them, the stage's loop is short enough for its cache misses to overlap.
    const costly: SelectionPass[] = [];
    const remaining = new Set(conjunctsOf(condition));
    const sample = new Sample(table, attributes);

    for (const conjuncts of groupByColumns([...remaining]).slice(0, MAX_PASSES)) {
      const group = andOf(conjuncts);
      const test = columnTestFor(stage, conjuncts, table, attributes) ?? testFor(stage, group);
      if (test === undefined) continue;
      const describe = (): string => `Filter ${group}`;
      if ("column" in test || isCheap(test.result)) {
        const passRate = sample.passRate(group);
        if (passRate > MAX_PASS_RATE) continue;
        rated.push({ test, passRate, describe });
      } else {
        costly.push({ test, passRate: 1, describe });
      }
      for (const conjunct of conjuncts) remaining.delete(conjunct);
    }
    // Coarsely, so that like data gives the same order and so the same code.
    const rank = ({ passRate }: SelectionPass): number => Math.round(Math.log2(passRate + 1 / SAMPLE_ROWS));
    return {
      passes: [...rated.sort((a, b) => rank(a) - rank(b)), ...costly],
      rest: remaining.size === 0 ? [] : [filterOperator(andOf([...remaining]))],
    };
  };
}

function ratedKeyFilter(
  stage: StageContext,
  filter: KeyFilter,
  table: Table,
  attributes: readonly Attribute[],
): SelectionPass[] {
  const layout = table.layouts[attributes.findIndex(({ id }) => id === filter.attribute.id)];
  const passRate = filter.keys.passRate(layout, table.rowCount);
  if (passRate >= MAX_KEY_PASS_RATE) return [];
  return [
    { test: keyFilterTest(stage, filter, layout), passRate, describe: () => describeKeyFilter(filter) },
  ];
}

/** The two ends of a range go into one pass. */
function groupByColumns(conjuncts: readonly Expression[]): Expression[][] {
  const groups = groupBy(conjuncts, ({ references }) => [...references].join());
  return [...groups.values()].filter((group) => group.length <= MAX_PASSES);
}

/** Rows at even steps through a table. As a `Row`, it is the one that is being looked at. */
class Sample implements InternalRow {
  private readonly ordinals: ReadonlyMap<number, number>;
  private columns: readonly Vector[] = [];
  private row = 0;

  constructor(
    private readonly table: Table,
    attributes: readonly Attribute[],
  ) {
    this.ordinals = new Map(attributes.map(({ id }, ordinal) => [id, ordinal]));
  }

  get(id: number): Value {
    return valueAt(this.columns[this.ordinals.get(id) as number], this.row);
  }

  passRate(condition: Expression): number {
    const { batches } = this.table;
    let passed = 0;
    for (let index = 0; index < SAMPLE_ROWS; index++) {
      const position = ((index + 0.5) * batches.length) / SAMPLE_ROWS;
      const { length, columns } = batches[Math.floor(position)];
      this.columns = columns;
      this.row = Math.floor((position % 1) * length);
      if (condition.eval(this) === true) passed++;
    }
    return passed / SAMPLE_ROWS;
  }
}
