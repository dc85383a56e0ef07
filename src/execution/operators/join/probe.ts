import { code, type Code, term } from "../../../../codegen/code.js";
import { AS_BOOLEAN, present } from "../../../../codegen/operand.js";
import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { listOf } from "../../../plans/logical-plan.js";
import type { FusedOperator } from "../../stages/pipeline.js";
import type { StageContext } from "../../stages/stage-context.js";
import { continueUnless } from "../filter.js";
import type { JoinTable } from "./join-table.js";
import type { RangeSearch } from "./range-search.js";

/**
 * What a probe row becomes: a row for each match ("pairs"), with one of NULLs if there is none ("outer"), of
 * which a second is an error ("single"); itself, if it has a match ("semi"), has none ("anti") or always ("mark");
 * or nothing, when only the build rows that it matches are wanted ("flags").
 */
export type ProbeMode = "pairs" | "outer" | "single" | "semi" | "anti" | "mark" | "flags";

export interface ProbeSpec {
  readonly mode: ProbeMode;
  readonly keys: readonly Expression[];
  readonly residual: Expression | undefined;
  readonly buildAttributes: readonly Attribute[];
  readonly mark: Attribute | undefined;
}

/** The build rows that may match a probe row. -1 stands for none. */
export interface Candidates {
  /** A variable. */
  readonly first: Code;
  /** To be evaluated once for each candidate, in turn. */
  after(candidate: Code): Code;
}

/** The probe of a hash join, fused into the stage that produces the probe rows. */
export class Probe implements FusedOperator {
  readonly expressions: readonly Expression[];
  readonly fanOut: number;

  /** The probe sets `matched` to 1 for each build row that finds a partner. */
  constructor(
    private readonly spec: ProbeSpec,
    private readonly table: JoinTable,
    private readonly ranges: RangeSearch | undefined,
    private readonly matched: Uint8Array | undefined,
  ) {
    this.expressions = spec.residual === undefined ? spec.keys : [...spec.keys, spec.residual];
    this.fanOut = spec.mode === "pairs" || spec.mode === "outer" ? Math.max(1, table.index.longestChain) : 1;
  }

  consume(stage: StageContext, next: () => void): void {
    const { builder } = stage;
    const { mode, keys, mark } = this.spec;
    this.table.prefetch(stage, keys);
    stage.preload(keys);
    const head = this.table.emitLookup(
      stage,
      keys.map((key) => stage.generate(key)),
    );
    const candidates = this.ranges?.emitSearch(stage, head) ?? {
      first: head,
      after: (candidate: Code) => this.successorOf(stage, candidate),
    };

    if (mode === "pairs" || mode === "flags") return this.forEachMatch(stage, candidates, next);
    if (mode === "outer" && this.fanOut > 1) return this.forEachMatchOrNone(stage, candidates, next);

    const found = this.findMatch(stage, candidates);
    if (mode === "semi") builder.emit(code`if (${found} < 0) continue;`);
    else if (mode === "anti") builder.emit(code`if (${found} >= 0) continue;`);
    else if (mark !== undefined) stage.bind(mark, present(term`${found} >= 0`, AS_BOOLEAN));
    else this.bindBuildRow(stage, found, true);
    next();
  }

  describe(): string {
    const { mode, keys, residual } = this.spec;
    const search = this.ranges === undefined ? "" : ", searching ranges";
    return `Join probe (${mode}${search}) ${listOf(keys)}${residual === undefined ? "" : `, ${residual}`}`;
  }

  private forEachMatch(stage: StageContext, candidates: Candidates, next: () => void): void {
    if (this.table.index.next === undefined) {
      stage.builder.emit(code`if (${candidates.first} < 0) continue;`);
      this.accept(stage, candidates.first);
      return next();
    }
    this.forEachCandidate(stage, candidates, (candidate) => {
      this.accept(stage, candidate);
      next();
    });
  }

  /** One loop for both the matches and the row of NULLs, so that the code after it is generated once. */
  private forEachMatchOrNone(
    stage: StageContext,
    { first: candidate, after }: Candidates,
    next: () => void,
  ): void {
    const { builder } = stage;
    const needsRow = builder.mutable("needsRow", code`true`);
    builder.block(code`while (${candidate} >= 0 || ${needsRow})`, () => {
      stage.countWork();
      const partner = builder.constant("partner", candidate);
      builder.when(code`${partner} >= 0`, () => {
        builder.emit(code`${candidate} = ${after(partner)};`);
        this.accept(stage, partner);
      });
      builder.emit(code`${needsRow} = false;`);
      this.bindBuildRow(stage, partner, true);
      next();
    });
  }

  /** Returns a variable that holds a build row that matches, or -1. */
  private findMatch(stage: StageContext, candidates: Candidates): Code {
    const { builder } = stage;
    const checksForSecond = this.spec.mode === "single" && this.table.index.next !== undefined;
    if (this.spec.residual === undefined && this.matched === undefined && !checksForSecond) {
      return candidates.first;
    }

    const found = builder.mutable("found", code`-1`);
    this.forEachCandidate(stage, candidates, (candidate) => {
      this.accept(stage, candidate);
      if (checksForSecond) builder.emit(code`if (${found} >= 0) runtime.raiseSecondRow();`);
      builder.emit(code`${found} = ${candidate};`);
      if (!checksForSecond) builder.emit(code`break;`);
    });
    return found;
  }

  private forEachCandidate(
    stage: StageContext,
    { first, after }: Candidates,
    body: (candidate: Code) => void,
  ): void {
    const candidate = stage.builder.variable("candidate");
    const step = code`${candidate} = ${after(candidate)}`;
    stage.builder.block(code`for (let ${candidate} = ${first}; ${candidate} >= 0; ${step})`, () => {
      if (this.table.index.next !== undefined) stage.countWork();
      body(candidate);
    });
  }

  private successorOf({ builder }: StageContext, candidate: Code): Code {
    const { next } = this.table.index;
    return next === undefined ? code`-1` : code`${builder.reference("next", next)}[${candidate}]`;
  }

  /** Emits code that goes on to the next candidate unless this one meets the rest of the condition. */
  private accept(stage: StageContext, candidate: Code): void {
    const { builder } = stage;
    const { mode, residual } = this.spec;
    const flag = this.matched && code`${builder.reference("matched", this.matched)}[${candidate}]`;
    if (flag !== undefined && mode === "flags") {
      // Without a residual, whoever flagged this row flags the rest of its chain too.
      builder.emit(
        code`if (${flag} !== 0) ${residual === undefined && this.table.index.next ? code`break` : code`continue`};`,
      );
    }
    this.bindBuildRow(stage, candidate, false);
    continueUnless(stage, residual);
    // Writing a flag again would take its cache line from the other threads.
    if (flag !== undefined) builder.emit(code`if (${flag} === 0) ${flag} = 1;`);
  }

  private bindBuildRow(stage: StageContext, row: Code, orNull: boolean): void {
    stage.bindColumns(this.spec.buildAttributes, this.table.rows.columns, row, orNull);
  }
}
