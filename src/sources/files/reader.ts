import type { Lease } from "../../../runtime/columns/lease.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import type { ScanRequest } from "../../plans/table-provider.js";
import type { StructType } from "../../types/data-type.js";
import type { InputFile } from "../stores/input-file.js";
import type { IoContext } from "./format.js";
import type { Options } from "./options.js";

/** What each format gives the code that lists files, adds partition columns and keeps the workers busy. */
export interface ReadFormat {
  readonly optionNames: readonly string[];
  /** There is at least one file, unless there is a schema. */
  open(request: OpenRequest): Promise<FormatReader>;
}

export interface OpenRequest extends IoContext {
  readonly files: readonly InputFile[];
  /** The user's, less any partition columns. */
  readonly schema: StructType | undefined;
  readonly options: Options;
}

export interface FormatReader {
  readonly schema: StructType;
  readonly estimatedRows: number;
  /** Taking a piece sets its decoding going. The request's positions are in this reader's schema. */
  pieces(file: InputFile, request: ScanRequest): AsyncIterable<Piece>;
  /** A guess at a column's least or greatest value, which serves only to put files in order. */
  leaderOf?(file: InputFile, column: number, ascending: boolean): Promise<Value>;
}

/** Part of a file that is being decoded. */
export interface Piece {
  /** How much of the file, from 0 to 1, has been read once this piece has. */
  readonly progress: number;
  /** Set if it takes so little memory that several for each thread may be decoded ahead. */
  readonly isSmall?: boolean;
  /** The memory that its batches lie in, if the request borrows them. */
  readonly lease?: Lease | undefined;
  /** Called once, after that of the piece before. */
  finish(): Promise<readonly Batch[]>;
}

/** The items in the order of their leading values. Those without one come last. */
export function byLeaders<Item>(
  items: readonly Item[],
  leaderOf: (item: Item) => Value,
  ascending: boolean,
): Item[] {
  const known = items.filter((item) => leaderOf(item) !== null);
  known.sort((a, b) => (ascending ? 1 : -1) * compareValues(leaderOf(a), leaderOf(b)));
  return [...known, ...items.filter((item) => leaderOf(item) === null)];
}

/** Marks work that may fail before it is awaited, or never be awaited at all. */
export function inBackground<Result>(work: Promise<Result>): Promise<Result> {
  work.catch(() => undefined);
  return work;
}
