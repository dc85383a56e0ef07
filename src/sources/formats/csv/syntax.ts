import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { markLength } from "../text/encodings.js";
import type { DecodingPlan, Layout } from "../text/plan.js";
import {
  ABSENT,
  type Block,
  type FieldParser,
  type Records,
  type Syntax,
  type TextColumn,
} from "../text/records.js";
import { BulkSplitter } from "./bulk-splitter.js";
import type { Dialect } from "./dialect.js";
import { fieldParser } from "./field-parser.js";
import { CsvSplitter, UNFINISHED } from "./splitter.js";

export class CsvSyntax implements Syntax {
  private readonly dialect: Dialect;
  private readonly headerLine: Uint8Array | undefined;
  private readonly splitter: CsvSplitter;
  /** For each field, the place of its column among the wanted ones, or -1. */
  private readonly slots: Int32Array;
  /** Some wanted column is not in this file. */
  private readonly lacksColumn: boolean;

  constructor(
    private readonly plan: DecodingPlan,
    { dialect, names, headerLine }: Extract<Layout, { format: "csv" }>,
  ) {
    const slotsByName = new Map(plan.columns.map(({ name }, slot) => [name, slot]));
    this.dialect = dialect;
    this.headerLine = headerLine;
    this.splitter = new CsvSplitter(dialect);
    this.slots = Int32Array.from(names, (name) => slotsByName.get(name) ?? -1);
    this.lacksColumn = this.slots.filter((slot) => slot >= 0).length < plan.columns.length;
  }

  split(block: Block, start: number, records: Records): number {
    const { splitter, slots, headerLine } = this;
    splitter.prepare(block);
    const bulk = BulkSplitter.of(splitter, { slots, headerLine }, records);
    let position = start;
    while (position < block.stop && records.count < records.capacity) {
      position = bulk?.split(block, position, records) ?? position;
      if (position >= block.stop || records.count === records.capacity) break;
      const row = records.count;
      if (this.lacksColumn) records.clear(row);
      const isComment = splitter.isComment(block, position);
      const next = isComment
        ? splitter.afterComment(block, position)
        : splitter.record(block, position, slots, records.spans, row * records.stride);
      if (next === UNFINISHED) break;
      if (!isComment && !this.isSkipped(block, position) && !this.repeatsHeader(block, position)) {
        if (splitter.fieldCount !== slots.length || splitter.problem !== null) this.check(records);
        records.add(position, splitter.recordEnd);
      }
      position = next;
    }
    if (this.dialect.nullValue !== "") markNulls(block, records, encodeUtf8(this.dialect.nullValue));
    return position;
  }

  /** A blank line is a row only in a file of one column, where nothing else could stand for NULL. */
  private isSkipped(block: Block, start: number): boolean {
    const isBlankLine = this.splitter.fieldCount === 1 && this.slots.length > 1;
    return (this.dialect.skipsEmptyRows || isBlankLine) && this.splitter.isEmpty(block, start);
  }

  private repeatsHeader({ bytes }: Block, start: number): boolean {
    const line = this.headerLine;
    if (line === undefined) return false;
    const from = start + markLength(bytes, start);
    if (this.splitter.recordEnd - from !== line.length) return false;
    let matched = 0;
    while (matched < line.length && bytes[from + matched] === line[matched]) matched++;
    return matched === line.length;
  }

  private check(records: Records): void {
    const { fieldCount, surplusStart, recordEnd, problem } = this.splitter;
    const { count: row, spans, stride } = records;
    for (const slot of this.slots.subarray(fieldCount)) {
      if (slot >= 0) spans[row * stride + 2 * slot + 1] = ABSENT;
    }
    if (problem !== null) records.report(row, problem);
    // Some programs end each row with a separator.
    if (fieldCount >= this.slots.length && surplusStart < 0) return;
    const separator = JSON.stringify(this.dialect.separator);
    const reason = `The record has ${fieldCount} fields, not ${this.slots.length}, with ${separator} as \`sep\`.`;
    const advice = surplusStart < 0 ? "" : " If there are notes above the header, set `skipRows`.";
    records.report(row, { offset: surplusStart < 0 ? recordEnd : surplusStart, reason: reason + advice });
  }

  textOf(block: Block, start: number, end: number): string | undefined {
    return this.splitter.textOf(block, start, end, this.plan.text.fallback);
  }

  unescape({ bytes }: Block, start: number, end: number, target: Uint8Array): number {
    return this.splitter.unescape(bytes, start, end, target);
  }

  parserOf(column: TextColumn): FieldParser {
    return fieldParser(column, this.plan.isInferred, this.plan.options.settings);
  }
}

function markNulls({ bytes }: Block, { spans, stride, count, width }: Records, nullValue: Uint8Array): void {
  for (let row = 0; row < count; row++) {
    for (let at = row * stride; at < row * stride + 2 * width; at += 2) {
      const start = spans[at];
      if (spans[at + 1] - start !== nullValue.length) continue;
      if (nullValue.every((byte, index) => bytes[start + index] === byte)) spans[at + 1] = ABSENT;
    }
  }
}
