import { type Batch, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { decodeUtf8 } from "../../../../runtime/utf8.js";
import type { Value } from "../../../../runtime/values.js";
import { paced } from "../../../../runtime/scheduling/task.js";
import { JobQueue } from "../../../../runtime/scheduling/job-queue.js";
import { reviveType, typeSql } from "../../../types/type-traits.js";
import { CsvSyntax } from "../csv/syntax.js";
import {
  type OpenRanges,
  type PortableRanges,
  readInSteps,
  withRanges,
} from "../../stores/portable-ranges.js";
import { Scratch } from "../../stores/scratch.js";
import { JsonSyntax } from "../json/syntax.js";
import { gather } from "../vectors/select.js";
import { afterLineBreak, endOfLine } from "./characters.js";
import { convertColumn } from "./convert.js";
import { UNKNOWN_ENCODING } from "./encodings.js";
import type { DecodingPlan } from "./plan.js";
import { Block, type FieldParser, type Problem, Records, type Syntax, type TextColumn } from "./records.js";

export interface Decoded {
  readonly batches: readonly Batch[];
  /** Where the first record that was not decoded starts. */
  readonly next: number;
  /** What stopped the decoding. It is not thrown, since it may come of starting at the wrong place. */
  readonly fault: Problem | null;
}

/** Hears of whatever does not fit the columns, while types are being inferred. */
export interface Surveyor {
  onField?(slot: number, text: string): void;
  onRecord?(text: string, isMisfit: boolean): void;
}

const MAX_QUOTED_LENGTH = 60;

/** Blocks share their scratch memory, so one must not start while another has paused. */
export const decodings = new JobQueue();

/** Turns the records of a file into batches of the plan's columns. */
export class BlockDecoder {
  private readonly columns: readonly TextColumn[];
  private readonly syntax: Syntax;
  private readonly parsers: readonly FieldParser[];

  constructor(
    private readonly plan: DecodingPlan,
    private readonly surveyor?: Surveyor,
  ) {
    const { layout } = plan;
    this.columns = plan.columns.map((column) => ({ ...column, type: reviveType(column.type) }));
    this.syntax = layout.format === "csv" ? new CsvSyntax(plan, layout) : new JsonSyntax(plan, layout);
    this.parsers = this.columns.map((column) => this.syntax.parserOf(column));
  }

  /** Must run as one of the `decodings`. */
  decode(block: Block, start: number): Promise<Decoded> {
    return paced(this.decodeInSteps(block, start), undefined);
  }

  private *decodeInSteps(block: Block, start: number): Steps<Decoded> {
    const batches: Batch[] = [];
    let next = start;
    for (let isFull = true; isFull;) {
      const records = new Records(this.columns.length);
      next = this.syntax.split(block, next, records);
      isFull = records.count === records.capacity;
      const vectors: Vector[] = [];
      for (const [slot, column] of this.columns.entries()) {
        yield;
        const parse = (row: number): Value => this.parse(block, records, row, slot);
        vectors.push(
          yield* convertColumn(
            { block, records, slot, parse, syntax: this.syntax },
            column,
            this.plan.options,
          ),
        );
      }
      yield;

      const fault = this.faultOf(block, records);
      if (fault !== null) return { batches: [], next, fault };
      batches.push(this.applyMode(block, records, vectors));
    }
    return { batches, next, fault: null };
  }

  private parse(block: Block, records: Records, row: number, slot: number): Value {
    const offset = records.startOf(row, slot);
    const text = this.syntax.textOf(block, offset, records.endOf(row, slot));
    const value = text === undefined ? undefined : this.parsers[slot](text);
    if (value !== undefined) return value;

    if (text === undefined) {
      records.report(row, { offset, reason: UNKNOWN_ENCODING, isSettledByOption: true });
    } else if (this.surveyor?.onField === undefined) {
      const reason = this.describeMisfit(text, this.columns[slot]);
      records.report(row, { offset, reason, isMisfit: true, isSettledByOption: this.plan.isInferred });
    } else if (!records.problems.has(row)) {
      this.surveyor.onField(slot, text);
    }
    return null;
  }

  private describeMisfit(text: string, { name, type }: TextColumn): string {
    const excerpt = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
    const complaint = `The value '${excerpt}' of the column \`${name}\` is not a valid ${typeSql(type)}.`;
    if (!this.plan.isInferred) return complaint;
    return `${complaint} That type was inferred from the first rows: set \`samplingRatio\` to 1, or give a \`schema\`.`;
  }

  private faultOf(block: Block, records: Records): Problem | null {
    const { surveyor } = this;
    let first: Problem | null = null;
    for (const [row, problem] of records.problems) {
      const isMisfit = problem.isMisfit === true;
      surveyor?.onRecord?.(this.recordText(block, records, row), isMisfit);
      const stops =
        problem.isFatal === true || (this.plan.options.mode === "FAILFAST" && !(isMisfit && surveyor));
      if (stops && (first === null || problem.offset < first.offset)) first = problem;
    }
    return first;
  }

  private recordText({ bytes }: Block, records: Records, row: number): string {
    return decodeUtf8(bytes, records.startOf(row, records.width), records.endOf(row, records.width));
  }

  private applyMode(block: Block, records: Records, vectors: Vector[]): Batch {
    const { mode, corruptColumn } = this.plan.options;
    const { problems, count } = records;
    if (problems.size === 0 || this.surveyor !== undefined) return { length: count, columns: vectors };
    const rows = Array.from({ length: count }, (_, row) => row);
    if (mode === "DROPMALFORMED") {
      const kept = Int32Array.from(rows.filter((row) => !problems.has(row)));
      return { length: kept.length, columns: vectors.map((vector) => gather(vector, kept, null)) };
    }
    const slot = this.columns.findIndex(({ name, type }) => name === corruptColumn && type.kind === "string");
    if (slot < 0) return { length: count, columns: vectors };
    const texts = rows.map((row) => (problems.has(row) ? this.recordText(block, records, row) : null));
    return { length: count, columns: vectors.with(slot, vectorOf("string", texts)) };
  }
}

/** The records of a plain file that start in its one range, and before `stop`. */
export interface RangeInput {
  readonly plan: DecodingPlan;
  readonly bytes: PortableRanges;
  readonly stop: number;
  /** A record is known to start where the range does. Otherwise one is assumed to start with the next line. */
  readonly isExact: boolean;
}

/** Its offsets are the file's. */
export interface DecodedRange extends Decoded {
  readonly first: number;
}

const rangeMemory = new Scratch();

export function decodeRange({ plan, bytes, stop, isExact }: RangeInput): Promise<DecodedRange> {
  const [range] = bytes.ranges;
  const origin = range.start;
  const decode = async (open: OpenRanges): Promise<DecodedRange> => {
    const text = await paced(readInSteps(open, range, rangeMemory), undefined);
    const block = new Block(text, stop - origin, range.end === bytes.file.size);
    const lineEnd = endOfLine(block.bytes, 0, isExact ? 0 : block.length);
    const first = isExact ? 0 : Math.min(block.length, afterLineBreak(block.bytes, lineEnd));
    const { batches, next, fault } = await new BlockDecoder(plan).decode(block, first);
    return {
      batches,
      first: origin + first,
      next: origin + next,
      fault: fault && { ...fault, offset: origin + fault.offset },
    };
  };
  return decodings.run(() => withRanges(bytes, decode));
}
