import { Encodings, PageTypes } from "hyparquet/src/constants.js";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { check } from "../../stores/input-file.js";

export interface Page {
  readonly isDictionary: boolean;
  /** Of values, with NULLs. */
  readonly count: number;
  readonly encoding: string;
  /** In version 2 the levels lie before the body, never compressed. In version 1 they are part of it. */
  readonly levels: { readonly repetition: Uint8Array; readonly definition: Uint8Array } | null;
  /** How version 1 encodes its repetition and definition levels. */
  readonly levelEncodings: readonly string[];
  readonly body: Uint8Array;
  readonly isCompressed: boolean;
  readonly uncompressedLength: number;
}

const DAMAGED = "a page header is damaged";

function size(field: unknown): number {
  check(typeof field === "number" && Number.isInteger(field) && field >= 0, DAMAGED);
  return field;
}

function encodingOf(field: unknown): string {
  return Encodings[size(field)] ?? `number ${String(field)}`;
}

/** Splits a column chunk into its dictionary and the data pages that hold `valueCount` values. */
export function splitPages(chunk: Uint8Array, valueCount: number): Page[] {
  const reader = { view: new DataView(chunk.buffer, chunk.byteOffset, chunk.length), offset: 0 };
  const pages: Page[] = [];
  let values = 0;
  while (values < valueCount) {
    check(reader.offset < chunk.length, "a column has fewer values than the footer says");
    const header = deserializeTCompactProtocol(reader);
    const end = reader.offset + size(header.field_3);
    check(end <= chunk.length, DAMAGED);
    const body = chunk.subarray(reader.offset, end);
    reader.offset = end;

    const page = pageOf(header, body);
    if (page === undefined) continue;
    check(!page.isDictionary || pages.length === 0, "a dictionary follows another page");
    pages.push(page);
    if (!page.isDictionary) values += page.count;
  }
  check(values === valueCount, "a column has more values than the footer says");
  return pages;
}

/** The numbers are those of the fields of `PageHeader` and its parts in parquet.thrift. */
function pageOf(header: ReturnType<typeof deserializeTCompactProtocol>, body: Uint8Array): Page | undefined {
  const uncompressedLength = size(header.field_2);
  // Every page is written out in full and in one order, since spreading objects is slow.
  switch (PageTypes[size(header.field_1)]) {
    case "DICTIONARY_PAGE":
      return {
        isDictionary: true,
        count: size(header.field_7?.field_1),
        encoding: "PLAIN",
        levels: null,
        levelEncodings: [],
        body,
        isCompressed: true,
        uncompressedLength,
      };
    case "DATA_PAGE": {
      const { field_1: count, field_2: encoding, field_3: definition, field_4: repetition } = header.field_5;
      return {
        isDictionary: false,
        count: size(count),
        encoding: encodingOf(encoding),
        levels: null,
        levelEncodings: [encodingOf(repetition), encodingOf(definition)],
        body,
        isCompressed: true,
        uncompressedLength,
      };
    }
    case "DATA_PAGE_V2": {
      const details = header.field_8;
      const repetitionEnd = size(details.field_6);
      const levelsEnd = repetitionEnd + size(details.field_5);
      check(levelsEnd <= body.length, DAMAGED);
      return {
        isDictionary: false,
        count: size(details.field_1),
        encoding: encodingOf(details.field_4),
        levels: {
          repetition: body.subarray(0, repetitionEnd),
          definition: body.subarray(repetitionEnd, levelsEnd),
        },
        levelEncodings: [],
        body: body.subarray(levelsEnd),
        isCompressed: details.field_7 !== false,
        uncompressedLength: size(uncompressedLength - levelsEnd),
      };
    }
    default:
      return undefined;
  }
}

/** The pages of a flat column that hold these rows, with its dictionary, and where the rows are among their values. */
export function pagesHolding(
  pages: readonly Page[],
  rows: Int32Array,
): { pages: Page[]; places: Int32Array } {
  const kept: Page[] = [];
  const places = new Int32Array(rows.length);
  let [next, end, skipped] = [0, 0, 0];
  for (const page of pages) {
    const first = next;
    if (!page.isDictionary) end += page.count;
    for (; next < rows.length && rows[next] < end; next++) places[next] = rows[next] - skipped;
    if (page.isDictionary || next > first) kept.push(page);
    else skipped += page.count;
  }
  return { pages: kept, places };
}
