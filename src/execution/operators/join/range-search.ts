import { choose, code, type Code, lines, term } from "../../../../codegen/code.js";
import { toNumber } from "../../../../codegen/operand.js";
import type { Lease } from "../../../../runtime/columns/lease.js";
import { createTable } from "../../../../runtime/columns/table.js";
import {
  buildRangeIndex,
  groupChains,
  type RangeIndex,
} from "../../../../runtime/kernels/hash-tables/range-index.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import type { Expression } from "../../../expressions/expression.js";
import type { QueryRun } from "../../query-run.js";
import { pipelineOver } from "../../stages/pipeline.js";
import type { StageContext } from "../../stages/stage-context.js";
import { kindsOf } from "../../tables.js";
import { dividerFor } from "../../threads/pieces.js";
import type { PhysicalPlan } from "../physical-plan.js";
import type { Inequality } from "./inequalities.js";
import type { JoinTable } from "./join-table.js";
import type { Candidates } from "./probe.js";

/** Shorter chains are quicker to walk than to sort. */
const MIN_SEARCHED_CHAIN = 24;
/** Covers the rounding of two values and of their difference. */
const RELATIVE_ERROR = 2 ** -48;

/**
 * Narrows a join's chains to the rows that may meet its inequalities. Values are measured as doubles, which keeps
 * their order but may make them tie, so the whole condition is still tested on each candidate.
 */
export class RangeSearch {
  private constructor(
    private readonly inequalities: readonly Inequality[],
    private readonly index: RangeIndex,
  ) {}

  /** `undefined` where it would not pay. */
  static *build(
    run: QueryRun,
    build: PhysicalPlan,
    { rows, index: { next, longestChain } }: JoinTable,
    inequalities: readonly Inequality[],
    lease: Lease,
  ): Task<RangeSearch | undefined> {
    if (inequalities.length === 0 || next === undefined || longestChain < MIN_SEARCHED_CHAIN) {
      return undefined;
    }
    const chains = yield* groupChains(next, lease);
    if (chains.meanLength < MIN_SEARCHED_CHAIN) return undefined;

    const sink = {
      expressions: inequalities.map((each) => each.build),
      describe: () => "Measure a join's build side for its inequalities",
      consume(stage: StageContext): Float64Array[] {
        const arrays = [0, 1].map(() => lease.zeros("float64", rows.length));
        inequalities.forEach((each, index) => {
          const measure = emitMeasure(stage, each.build, each, code`Infinity`);
          stage.builder.emit(
            code`${stage.builder.reference("measures", arrays[index])}[${stage.row}] = ${measure};`,
          );
        });
        return arrays;
      },
    };
    const own = { length: rows.length, columns: rows.columns.slice(0, build.output.length) };
    const measures = yield* run.runForEffects(
      build,
      pipelineOver(createTable(kindsOf(build.output), [own]), build.output),
      sink,
    );
    const divide = dividerFor(run.resources.usableThreads, rows.length);
    return new RangeSearch(inequalities, yield* buildRangeIndex(chains, measures, lease, divide));
  }

  /** `head` is a variable that holds the first row of a chain, or -1. */
  emitSearch(stage: StageContext, head: Code): Candidates {
    const { builder } = stage;
    const cursor = builder.scratch("ranges", { scratch: "ranges", index: this.index });
    builder.when(code`${head} >= 0`, () => {
      const [first, second = code`-Infinity`] = this.inequalities.map((each) => emitBound(stage, each));
      builder.emit(code`${head} = ${cursor}.search(${head}, ${first}, ${second});`);
    });
    return { first: head, after: () => code`${cursor}.next()` };
  }
}

function emitBound(stage: StageContext, inequality: Inequality): Code {
  const measure = emitMeasure(stage, inequality.probe, inequality, code`-Infinity`);
  if (inequality.slack === 0) return measure;
  const slack = stage.builder.tunable(
    "slack",
    inequality.slack + Math.abs(inequality.slack) * RELATIVE_ERROR,
  );
  return term`Math.min(${measure} * ${1 - RELATIVE_ERROR}, ${measure} * ${1 + RELATIVE_ERROR}) - ${slack}`;
}

/**
 * Gives `unknown`, with which the row is a candidate for any other, where the value is too large or fails: the
 * condition decides whether it gets as far as that error. NULL, which matches nothing, is the opposite.
 */
function emitMeasure(
  stage: StageContext,
  expression: Expression,
  { sign, limit }: Inequality,
  unknown: Code,
): Code {
  const { builder } = stage;
  stage.preload([expression]);
  const measure = builder.mutable("measure", unknown);
  const { statements } = builder.pausable(false, () =>
    builder.capture(() => {
      const operand = stage.generate(expression);
      const value = builder.constant("value", toNumber(operand));
      const ordered =
        operand.representation.kind === "float"
          ? choose(term`${value} === ${value}`, value, code`Infinity`)
          : value;
      const signed = sign > 0 ? ordered : term`-${ordered}`;
      const known =
        limit === Infinity
          ? signed
          : choose(term`Math.abs(${value}) < ${builder.tunable("limit", limit)}`, signed, unknown);
      builder.emit(code`${measure} = ${choose(operand.isNull, term`-(${unknown})`, known)};`);
    }),
  );
  builder.emit(code`try {\n${lines(statements)}\n} catch {}`);
  return measure;
}
