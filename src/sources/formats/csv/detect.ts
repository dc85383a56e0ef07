import { QueryError } from "../../../../runtime/errors.js";
import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { CorruptData, unreadable } from "../../stores/input-file.js";
import type { Options } from "../../files/options.js";
import { afterLineBreak, endOfLine } from "../text/characters.js";
import { markLength } from "../text/encodings.js";
import { Block } from "../text/records.js";
import { readHead, type TextFile } from "../text/text-file.js";
import type { KnownColumns } from "./column-names.js";
import { characterOption, type Dialect, separatorOption, usualSeparator } from "./dialect.js";
import { looksTyped } from "./evidence.js";
import { judgeHeader } from "./header.js";
import { firstFilled, type SampleRow, sampleRows, usualWidth } from "./sample.js";
import { isMissingMark } from "./spellings.js";
import { findTableStart, type TableStart } from "./title.js";

/** Of two that fit as well, the earlier wins: a comma turns up inside values more than the others do. */
const SEPARATORS = ["\t", ";", ",", "|"];
/** These are as often part of a single column's values, so they are never assumed. */
const RARE_SEPARATORS = ["\x01", "\x1f", "^", "~", "¦", ":", " "];
const HEAD_BYTES = 64 << 10;
const MAX_HEAD_BYTES = 16 << 20;

interface Sample {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  /** The offset after the last of the rows. */
  readonly end: number;
}

export interface CsvHead extends Sample {
  readonly fileName: string;
  readonly tableStart: TableStart;
}

/** Works out whatever the options leave open from a file's first rows. */
export async function detectDialect(text: TextFile, options: Options, known: KnownColumns): Promise<CsvHead> {
  for (let length = HEAD_BYTES; length <= MAX_HEAD_BYTES; length *= 16) {
    const { bytes, isLast } = await readHead(text, length);
    const head = detectIn(new Block(bytes, bytes.length, isLast), text, options, known);
    const filledRows = head.rows.filter(({ filled }) => filled > 0).length;
    if (isLast || filledRows >= (length < MAX_HEAD_BYTES ? 3 : 1)) return head;
  }
  throw unreadable(text.file, new CorruptData(`no record ends in its first ${MAX_HEAD_BYTES >> 20} MB`));
}

function detectIn(block: Block, text: TextFile, options: Options, known: KnownColumns): CsvHead {
  const markEnd = markLength(block.bytes.subarray(0, block.length));
  // Excel's way of declaring the separator.
  const [declaration = "", declared] =
    /^"?sep=([\t -~])"?(?:\r\n?|\n)/i.exec(
      decodeUtf8(block.bytes, markEnd, Math.min(block.length, markEnd + 10)),
    ) ?? [];
  const start = afterLines(block, markEnd + declaration.length, options.number("skipRows") ?? 0);
  const headOf = (dialect: Dialect): Sample => {
    const rows = sampleRows(block, start, dialect, text.fallback);
    return { dialect, rows, end: rows.at(-1)?.next ?? start };
  };

  const quote = characterOption(options, "quote") ?? '"';
  const escape = characterOption(options, "escape");
  const trimsStart = options.boolean("ignoreLeadingWhiteSpace");
  const given = {
    quote,
    comment: characterOption(options, "comment") ?? "",
    nullValue: options.text("nullValue") ?? "",
    trimsEnd: options.boolean("ignoreTrailingWhiteSpace") ?? false,
    quotesAll: false,
    skipsEmptyRows: options.boolean("skipEmptyRows") ?? !known.isDeclared,
  };
  const withSeparator = (separator: string): Sample => {
    let head = headOf({ ...given, separator, escape: escape ?? quote, trimsStart: trimsStart ?? false });
    if (trimsStart === undefined && padsSeparators(head.rows)) {
      head = headOf({ ...head.dialect, trimsStart: true });
    }
    if (escape !== undefined || countMisquoted(head) === 0) return head;
    const backslashed = headOf({ ...head.dialect, escape: "\\" });
    return countMisquoted(backslashed) < countMisquoted(head) ? backslashed : head;
  };
  const splitAt = (separator: string): CsvHead => {
    const sample = withSeparator(separator);
    const found = findTableStart(sample.rows, (row) => known.areNamedBy(row));
    const isOverruled = found.isDoubtful && options.boolean("header") === true;
    const tableStart = isOverruled ? { index: firstFilled(sample.rows), isDoubtful: false } : found;
    return { ...sample, fileName: text.file.name, tableStart };
  };

  const separator = separatorOption(options) ?? declared;
  const head = separator === undefined ? detectSeparator(splitAt, known, text.file.name) : splitAt(separator);
  const filled = head.rows.filter((row) => row.filled > 0);
  const quotesNeedlessly = filled.some(({ cells }) => cells.some((cell) => /^[\w.-]+$/.test(cell)));
  const quotesAll = quotesNeedlessly && filled.every(({ isAllQuoted }) => isAllQuoted);
  return { ...head, dialect: { ...head.dialect, quotesAll } };
}

function afterLines({ bytes, length }: Block, start: number, count: number): number {
  let position = start;
  for (let line = 0; line < count && position < length; line++) {
    position = afterLineBreak(bytes, endOfLine(bytes, position, length));
  }
  return Math.min(position, length);
}

function countMisquoted({ rows }: Sample): number {
  return rows.filter(({ isWellQuoted }) => !isWellQuoted).length;
}

/** As in `a, b, c`. A quote after a space hides nothing yet, so only the first full row is trusted. */
function padsSeparators(rows: readonly SampleRow[]): boolean {
  const isPadded = ({ cells }: SampleRow): boolean =>
    cells.slice(1).every((cell) => cell === "" || cell.startsWith(" "));
  const [first, second] = rows.filter(({ filled }) => filled > 1);
  return second !== undefined && !first.isAllQuoted && isPadded(first) && second.cells[1].startsWith(" ");
}

/** The separator that cuts the most rows into equally many fields. */
function detectSeparator(
  splitAt: (separator: string) => CsvHead,
  known: KnownColumns,
  fileName: string,
): CsvHead {
  const heads = SEPARATORS.map(splitAt);
  const [byTabs] = heads;
  // One column of numbers has no separator to set its decimal commas apart from.
  if (isColumnOfValues(byTabs) && (!known.isDeclared || known.names.length === 1)) return byTabs;
  const scores = heads.map((head) => scoreOf(head, known.isDeclared ? known.names.length : undefined));
  const best = Math.max(...scores);
  if (best > 0) return heads[scores.indexOf(best)];

  const rare = known.names.length === 1 ? undefined : RARE_SEPARATORS.map(splitAt).find(isPlainTable);
  if (rare === undefined) return heads[SEPARATORS.indexOf(usualSeparator(fileName))];
  const separator = JSON.stringify(rare.dialect.separator);
  const reason = `The file ${fileName} may have ${separator} between its fields. Set \`sep\` to that, or to "," for one column.`;
  throw new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
}

function scoreOf({ rows, tableStart: { index } }: CsvHead, declaredWidth: number | undefined): number {
  if (index < 0 || declaredWidth === 1) return 0;
  const width = usualWidth(rows.slice(index));
  const fitsSchema = width === declaredWidth ? 1 : 0;
  if (rows[index].cells.length < 2) return fitsSchema;
  const filled = rows.filter((row) => row.filled > 0);
  const even = filled.filter(({ cells, isWellQuoted }) => cells.length === width && isWellQuoted);
  return (width > 1 ? even.length / filled.length : 0.01) + fitsSchema;
}

/** A name without a separator, and below it values that are whole with the bare commas that most of them have. */
function isColumnOfValues({ rows }: CsvHead): boolean {
  const filled = rows.filter((row) => row.filled > 0);
  const [name, ...values] = filled.map(({ cells }) => cells.join("\t"));
  const withComma = filled.filter(({ cells, isAllQuoted }) => cells[0].includes(",") && !isAllQuoted);
  return (
    withComma.length > values.length / 2 &&
    !/[,;|\t]/.test(name) &&
    !looksTyped(name) &&
    values.every((value) => looksTyped(value) || isMissingMark(value))
  );
}

function isPlainTable({ rows, dialect }: CsvHead): boolean {
  const filled = rows.filter((row) => row.filled > 0);
  const minWidth = /[ :]/.test(dialect.separator) ? 3 : 2;
  return (
    filled.length > 1 &&
    filled[0].cells.length >= minWidth &&
    filled.every(({ cells }) => cells.length === filled[0].cells.length) &&
    !looksTyped(filled[1].cells.join(dialect.separator)) &&
    judgeHeader(filled, 0) === "plain"
  );
}
