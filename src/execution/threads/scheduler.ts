import { batchBytes } from "../../../runtime/columns/footprint.js";
import { HAS_SHARED_MEMORY } from "../../../runtime/columns/shared-memory.js";
import { isShared } from "../../../runtime/columns/storage.js";
import { concatenate } from "../../../runtime/columns/table.js";

import {
  type Morsel,
  type Part,
  type StageFunction,
  StageRunner,
  type StateSpec,
} from "../../../runtime/stages/runner.js";
import type { GeneratedStage } from "../stages/generate-stage.js";
import type { Pipeline } from "../stages/pipeline.js";
import { type Task, waitFor } from "../../../runtime/scheduling/task.js";
import { Cursor, MAX_MORSELS } from "./cursor.js";
import { workerPool } from "./pool.js";
import { receiveError, type StageResult } from "./protocol.js";
import { canShip, StageShipment } from "./shipping.js";

export interface StageJob {
  readonly stage: GeneratedStage<StateSpec>;
  readonly compiled: StageFunction;
  readonly morsels: readonly Morsel[];
  readonly threads: number;
  /** The memory at which a state is handed over, and the most that may wait for its turn to be delivered. */
  readonly stateBytes: number;
  /** Divide the rows once, into equal shares, so that the same query always gives the same last digits. */
  readonly dividesEvenly: boolean;
  /** The stage has never run, so each thread that takes part has to optimise it first. */
  readonly isNew: boolean;
  /** Ask for help whether or not it pays. */
  readonly isEager: boolean;
}

/** Consecutive morsels that one thread runs into one state. */
interface Segment {
  readonly cursor: Cursor;
  status: "waiting" | "running" | "done";
  readonly parts: Part[];
  failure?: { readonly error: unknown };
  /** Settles when a worker has replied. It never rejects. */
  reply?: Promise<void>;
}

const MIN_PARALLEL_MORSELS = 4;
/** A stage with fewer morsels, or whose rows would have to be copied, asks for help only once it has proved slow. */
const MANY_MORSELS = 32;
const MIN_PARALLEL_MILLISECONDS = 2;
/** About how long V8 takes to optimise a stage. Until then its pace says nothing, and the compiler needs a core. */
const WARM_UP_MILLISECONDS = 15;
const COPY_MILLISECONDS_PER_VALUE = 3e-6;
/** What the calling thread takes to merge one group of a worker's table with its own. */
const MERGE_MILLISECONDS_PER_GROUP = 6e-5;
const NEGLIGIBLE_MILLISECONDS = 0.5;
/** Each steal starts another state, so a small remainder is not worth it. */
const MIN_STOLEN_SHARE = 1 / 12;

export function morselsOf({ source: table, firstRow: offset = 0 }: Pipeline, rows: number): Morsel[] {
  const batches = table.batches.length > MAX_MORSELS / 2 ? [concatenate(table)] : table.batches;
  const size = Math.max(rows, Math.ceil(table.rowCount / (MAX_MORSELS - batches.length)));
  const morsels: Morsel[] = [];
  let firstRow = offset;
  for (const batch of batches) {
    for (let start = 0; start < batch.length; start += size) {
      morsels.push({ batch, start, end: Math.min(batch.length, start + size), firstRow });
    }
    firstRow += batch.length;
  }
  return morsels;
}

/**
 * Runs one stage. The calling thread always works, and gives the back half of what is left to any worker that is
 * idle, so no query waits for one. Segments are delivered in order: the rows, the order in which groups are first
 * seen and the first error are those of a single thread.
 */
export class StageScheduler {
  threadsUsed = 1;

  private readonly began = performance.now();
  private readonly segments: Segment[];
  private readonly references: readonly unknown[];
  private readonly shipment: StageShipment | undefined;

  constructor(private readonly job: StageJob) {
    const { stage, morsels, threads } = job;
    const mayShare = threads > 1 && morsels.length >= MIN_PARALLEL_MORSELS && HAS_SHARED_MEMORY;
    this.shipment =
      mayShare && canShip(stage, morsels[0].batch)
        ? new StageShipment(stage, morsels, job.stateBytes)
        : undefined;
    this.references = stage.references.map(({ value }) => value);
    const shares = this.shipment !== undefined && job.dividesEvenly ? Math.min(threads, morsels.length) : 1;
    const boundary = (share: number): number => Math.ceil((morsels.length * share) / shares);
    this.segments = Array.from({ length: shares }, (_, share) =>
      this.segmentOver(boundary(share), boundary(share + 1)),
    );
  }

  *run(deliver: (part: Part) => Task): Task {
    const { segments } = this;
    try {
      while (segments.length > 0) {
        const [first] = segments;
        if (first.status === "done") {
          for (const part of first.parts) yield* deliver(part);
          if (first.failure !== undefined) throw first.failure.error;
          segments.shift();
          continue;
        }
        const segment = first.status === "waiting" ? first : this.findWork();
        if (segment === undefined) yield* waitFor(first.reply as Promise<void>);
        else yield* this.runHere(segment, deliver);
      }
      this.shipment?.end();
    } finally {
      for (const { cursor } of segments) cursor.cancel();
    }
  }

  private *runHere(segment: Segment, deliver: (part: Part) => Task): Task {
    const { compiled, stage, morsels, stateBytes } = this.job;

    const isFirst = segment === this.segments[0];
    segment.status = "running";
    // Before the state is made, which for a large table takes a while on each thread.
    yield* this.employIdleWorkers(undefined);
    const runner = new StageRunner({
      stage: compiled,
      references: this.references,
      spec: stage.spec,
      stateBytes,
      nextMorsel: () => segment.cursor.takeFrom(morsels),
    });

    do {
      runner.runStretch();

      if (isFirst) {
        for (const part of runner.isOverLimit ? runner.finish() : runner.drain()) yield* deliver(part);
      }
      if (!runner.isDone) yield* this.employIdleWorkers(runner);
      yield;
    } while (!runner.isDone && (isFirst || !(runner.isOverLimit && runner.isBetweenMorsels)));
    this.complete(segment, runner.finish(), runner.failure);
  }

  /** Without a runner, the stage has not begun, and its pace is unknown. */
  private isWorthHelp(runner: StageRunner | undefined): boolean {
    const { morsels, isEager } = this.job;
    const [{ batch, start, end }] = morsels;
    if (isEager) return true;
    if (this.threadsUsed === 1 && !this.repaysFirstWorker(runner)) return false;
    const unshared = batch.columns.filter(({ values }) => !isShared(values)).length;
    if (unshared === 0 && morsels.length >= MANY_MORSELS) return true;
    const gainPerRow = (runner?.millisecondsPerRow ?? 0) - unshared * COPY_MILLISECONDS_PER_VALUE;
    return gainPerRow * (end - start) * morsels.length > MIN_PARALLEL_MILLISECONDS;
  }

  /** Whether enough is left to make up for optimising a new stage twice, and for merging two tables of groups. */
  private repaysFirstWorker(runner: StageRunner | undefined): boolean {
    const { morsels, isNew } = this.job;
    const [{ start, end }] = morsels;
    const morselsLeft = this.segments.reduce((sum, { cursor }) => sum + cursor.remaining, 0);
    const timeLeft = (runner?.millisecondsPerRow ?? 0) * (end - start) * morselsLeft;
    const isWarm = performance.now() - this.began > WARM_UP_MILLISECONDS;
    if (isNew && (!isWarm || timeLeft < 3 * WARM_UP_MILLISECONDS)) return false;
    const groups = this.groupsToMerge(runner, 1 - morselsLeft / morsels.length);
    return MERGE_MILLISECONDS_PER_GROUP * groups <= Math.max(timeLeft / 2, NEGLIGIBLE_MILLISECONDS);
  }

  /** None if even one thread would fill several tables. The groups so far correct the estimate. */
  private groupsToMerge(runner: StageRunner | undefined, shareDone: number): number {
    const { spec } = this.job.stage;
    if (spec.kind === "rows" || this.job.dividesEvenly || spec.expectedGroups >= spec.mostGroups) return 0;
    if (runner === undefined) return spec.expectedGroups;
    return Math.min(Math.max(spec.expectedGroups, runner.groupCount), runner.groupCount / shareDone);
  }

  private *employIdleWorkers(runner: StageRunner | undefined): Task {
    const { shipment } = this;
    if (shipment === undefined || !this.isWorthHelp(runner)) return;
    const atWorkers = (): Segment[] =>
      this.segments.filter(({ status, reply }) => status === "running" && reply !== undefined);
    for (const { cursor, reply } of atWorkers()) {
      if (cursor.isFinished) yield* waitFor(reply as Promise<void>);
    }
    while (atWorkers().length < this.job.threads - 1) {
      const worker = workerPool.findWorker(this.job.threads - 1, 0);
      const segment = worker && this.findWork();
      if (worker === undefined || segment === undefined) return;
      segment.status = "running";
      segment.reply = worker.request(yield* shipment.requestFor(segment.cursor)).then(
        (result) => {
          const { parts, error } = result as StageResult;
          this.complete(segment, parts, error && { error: receiveError(error) });
        },
        (error: unknown) => this.complete(segment, [], { error }),
      );
      this.threadsUsed = Math.max(this.threadsUsed, atWorkers().length + 1);
    }
  }

  /** A segment that nobody has, or else the back half of the longest one. */
  private findWork(): Segment | undefined {
    const { segments, job } = this;
    const waitingBytes = segments
      .flatMap(({ parts }) => parts.flat())
      .reduce((bytes, batch) => bytes + batchBytes(batch), 0);
    if (waitingBytes >= job.stateBytes) return undefined;
    const unowned = segments.find(({ status }) => status === "waiting");
    if (unowned !== undefined || job.dividesEvenly) return unowned;

    const longest = segments.reduce((best, each) =>
      each.cursor.remaining > best.cursor.remaining ? each : best,
    );
    const least = job.stage.spec.kind === "rows" ? 1 : Math.max(1, MIN_STOLEN_SHARE * job.morsels.length);
    return longest.cursor.remaining / 2 < least ? undefined : this.splitOff(longest, 1 / 2);
  }

  private splitOff(segment: Segment, share: number): Segment | undefined {
    const { start, end } = segment.cursor.split(share);
    if (start === end) return undefined;
    const rest = this.segmentOver(start, end);
    this.segments.splice(this.segments.indexOf(segment) + 1, 0, rest);
    return rest;
  }

  /** A thread whose state is full stops early, and leaves the rest of its segment to whoever comes next. */
  private complete(segment: Segment, parts: readonly Part[], failure: Segment["failure"]): void {
    segment.parts.push(...parts);
    segment.status = "done";
    segment.failure = failure;
    if (failure === undefined) this.splitOff(segment, 1);
    else segment.cursor.split(1);
  }

  private segmentOver(start: number, end: number): Segment {
    return { cursor: Cursor.over(start, end, this.shipment !== undefined), status: "waiting", parts: [] };
  }
}
