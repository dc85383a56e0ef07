/** Prints plans in Spark's layout. */
import { formatListing, withLineNumbers } from "../../../codegen/print.js";
import { treeString } from "../../../runtime/tree-string.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { subqueryPlansOf } from "../../plans/subquery.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ScanExec } from "../operators/scan/scan.js";
import type { StageRecord } from "../query-run.js";

export function logicalTreeString(root: LogicalPlan): string {
  return treeString(
    root,
    (plan) => plan.describe(),
    (plan) => [...subqueryPlansOf(plan), ...plan.children],
  );
}

interface Line {
  readonly text: string;
  readonly children: readonly Line[];
}

/** A physical plan with its stages numbered in the order in which they can run. */
export class StagedPlan {
  private readonly stageIds = new Map<PhysicalPlan, number>();
  private stageCount = 0;

  constructor(
    private readonly root: PhysicalPlan,
    private readonly records: ReadonlyMap<PhysicalPlan, StageRecord> = new Map(),
  ) {
    this.numberStage(root);
  }

  private numberStage(top: PhysicalPlan): void {
    const members: PhysicalPlan[] = [];
    const gather = (plan: PhysicalPlan): void => {
      members.push(plan);
      for (const input of plan.inputs) {
        if (input.isFused && !input.plan.endsStage) gather(input.plan);
        else this.numberStage(input.plan);
      }
    };
    gather(top);
    this.stageCount++;
    for (const member of members) this.stageIds.set(member, this.stageCount);
  }

  /** With `measured`, each stage's top operator also tells what the stage did. */
  treeString(measured = false, top = this.root): string {
    return treeString(
      this.lineOf(top, measured),
      (line) => line.text,
      (line) => line.children,
    );
  }

  private lineOf(plan: PhysicalPlan, measured: boolean): Line {
    const prefix = `*(${this.stageIds.get(plan)}) `;
    const record = measured ? this.records.get(plan) : undefined;
    const remark = record === undefined ? "" : ` ${describeRecord(record)}`;
    const children = plan.inputs.map((input) => {
      const line = this.lineOf(input.plan, measured);
      // Only a run shows whether a stage was shared, and so whether any rows moved between threads.
      const threads = measured ? (this.records.get(input.plan)?.threads ?? 1) : 1;
      return threads > 1 ? { text: `Exchange from ${threads} threads`, children: [line] } : line;
    });
    if (plan instanceof ScanExec && plan.condition !== undefined) {
      return {
        text: `${prefix}Filter ${plan.condition}${remark}`,
        children: [{ text: prefix + plan.describe(), children }],
      };
    }
    return { text: prefix + plan.describe() + remark, children };
  }

  codegenString(): string {
    const stages = [...this.records].sort(
      ([a], [b]) => (this.stageIds.get(a) ?? 0) - (this.stageIds.get(b) ?? 0),
    );
    const subtrees = stages.map(([top, { listings }], index) => {
      const code = [...listings.values()].map(
        (listing) => `Generated code:\n${withLineNumbers(formatListing(listing))}\n`,
      );
      return `== Subtree ${index + 1} / ${stages.length} ==\n${this.treeString(false, top)}\n${code.join("")}`;
    });
    return `Found ${stages.length} WholeStageCodegen subtrees.\n${subtrees.join("")}`;
  }
}

function describeRecord({ rowsIn, rowsOut, milliseconds, threads }: StageRecord): string {
  return `(rows in: ${rowsIn}, rows out: ${rowsOut}, time: ${milliseconds.toFixed(1)} ms, threads: ${threads})`;
}
