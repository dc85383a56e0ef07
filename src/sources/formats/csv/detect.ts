import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { CorruptData, unreadable } from "../../stores/input-file.js";
import type { Options } from "../../files/options.js";
import { afterLineBreak, endOfLine } from "../text/characters.js";
import { markLength } from "../text/encodings.js";
import { Block } from "../text/records.js";
import { readHead, type TextFile } from "../text/text-file.js";
import { characterOption, type Dialect, separatorOption, usualSeparator } from "./dialect.js";
import { findTableStart, firstFilled } from "./header.js";
import { type SampleRow, sampleRows, usualWidth } from "./sample.js";

/** Of two that fit as well, the earlier wins: a comma turns up inside values more than the others do. */
const SEPARATORS = ["\t", ";", ",", "|"];
const HEAD_BYTES = 64 << 10;
const MAX_HEAD_BYTES = 16 << 20;

export interface CsvHead {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  /** The offset after the last of the rows. */
  readonly end: number;
}

/** Works out whatever the options leave open from a file's first rows. `width` is that of a declared schema. */
export async function detectDialect(
  text: TextFile,
  options: Options,
  width: number | undefined,
): Promise<CsvHead> {
  for (let length = HEAD_BYTES; length <= MAX_HEAD_BYTES; length *= 16) {
    const { bytes, isLast } = await readHead(text, length);
    const head = detectIn(new Block(bytes, bytes.length, isLast), text, options, width);
    const filledRows = head.rows.filter(({ filled }) => filled > 0).length;
    if (isLast || filledRows >= (length < MAX_HEAD_BYTES ? 3 : 1)) return head;
  }
  throw unreadable(text.file, new CorruptData(`no record ends in its first ${MAX_HEAD_BYTES >> 20} MB`));
}

function detectIn(block: Block, text: TextFile, options: Options, width: number | undefined): CsvHead {
  const markEnd = markLength(block.bytes.subarray(0, block.length));
  // Excel's way of declaring the separator.
  const [declaration = "", declared] =
    /^"?sep=([\t -~])"?(?:\r\n?|\n)/i.exec(
      decodeUtf8(block.bytes, markEnd, Math.min(block.length, markEnd + 10)),
    ) ?? [];
  const start = afterLines(block, markEnd + declaration.length, options.number("skipRows") ?? 0);
  const headOf = (dialect: Dialect): CsvHead => {
    const rows = sampleRows(block, start, dialect, text.isAssumed);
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
    skipsEmptyRows: options.boolean("skipEmptyRows") ?? width === undefined,
  };
  const withSeparator = (separator: string): CsvHead => {
    let head = headOf({ ...given, separator, escape: escape ?? quote, trimsStart: trimsStart ?? false });
    if (trimsStart === undefined && padsSeparators(head.rows)) {
      head = headOf({ ...head.dialect, trimsStart: true });
    }
    if (escape !== undefined || countMisquoted(head) === 0) return head;
    const backslashed = headOf({ ...head.dialect, escape: "\\" });
    return countMisquoted(backslashed) < countMisquoted(head) ? backslashed : head;
  };

  const separator = separatorOption(options) ?? declared;
  const usual = usualSeparator(text.file.name);
  const head =
    separator === undefined
      ? (bestOf(SEPARATORS.map(withSeparator), width) ?? withSeparator(usual))
      : withSeparator(separator);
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

function countMisquoted({ rows }: CsvHead): number {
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
function bestOf(heads: readonly CsvHead[], declaredWidth: number | undefined): CsvHead | undefined {
  const scoreOf = ({ rows }: CsvHead): number => {
    const width = usualWidth(rows);
    const filled = rows.filter((row) => row.filled > 0);
    const { index, isDoubtful } = findTableStart(rows);
    if (index < 0 || rows[index].cells.length < 2 || declaredWidth === 1) return 0;
    const share =
      filled.filter(({ cells, isWellQuoted }) => cells.length === width && isWellQuoted).length /
      filled.length;
    // One word above rows like `a;b` is more likely the header of a single column than a title.
    const hasWeakStart = isDoubtful && /^\S+$/.test(rows[firstFilled(rows)].cells.join(" "));
    return (hasWeakStart ? 0 : width > 1 ? share : 0.01) + (width === declaredWidth ? 1 : 0);
  };
  const scores = heads.map(scoreOf);
  const best = Math.max(...scores);
  return best > 0 ? heads[scores.indexOf(best)] : undefined;
}
