import { parseJson } from "../../../../runtime/scalars/formats/json-parse.js";
import { jsonConverter } from "../../../functions/formats/json-values.js";
import { isNumeric } from "../../../types/type-traits.js";
import { afterLineBreak, COLON, COMMA, endOfLine, isLineBreak, QUOTE, SPACE } from "../text/characters.js";
import { decodeText } from "../text/encodings.js";
import type { Layout, DecodingPlan } from "../text/plan.js";
import {
  ABSENT,
  type Block,
  type FieldParser,
  type Records,
  type Syntax,
  type TextColumn,
} from "../text/records.js";
import { unescapeString } from "./escapes.js";
import { Key } from "./keys.js";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  isWhitespace,
  JsonScanner,
  OPEN_BRACE,
  OPEN_BRACKET,
} from "./scanner.js";

/** The record goes on past the end of the block. */
const UNFINISHED = -1;
const LETTER_N = 0x6e;
const MAX_REMEMBERED_KEYS = 4096;

/** Objects that follow one another, on lines of their own or not, or that are the elements of one array. */
export class JsonSyntax implements Syntax {
  private readonly keys = new Map<string, Key>();
  /** Stands before the first key of every record. */
  private readonly opening = new Key("", -1, false);
  private readonly isArray: boolean;
  /** The first key of the current record that the schema lacks. */
  private stranger: { name: string; offset: number } | null = null;

  constructor(
    private readonly plan: DecodingPlan,
    layout: Extract<Layout, { format: "json" }>,
  ) {
    this.isArray = layout.isArray;
    for (const name of layout.keys) this.keys.set(name, new Key(name, -1, false));
    for (const [slot, { name, type }] of plan.columns.entries()) {
      this.keys.set(name, new Key(name, slot, !isNumeric(type) && type.kind !== "boolean"));
    }
  }

  split(block: Block, start: number, records: Records): number {
    const scanner = new JsonScanner(block);
    let position = start;
    while (position < block.stop && records.count < records.capacity) {
      if (isWhitespace(block.bytes[position])) {
        position++;
        continue;
      }
      const next = this.record(block, scanner, position, records);
      if (next === UNFINISHED) break;
      position = next;
    }
    return position;
  }

  private record(block: Block, scanner: JsonScanner, start: number, records: Records): number {
    const row = records.count;
    records.clear(row);
    this.stranger = null;
    const end = this.members(block, scanner, start, records);
    const next = end < 0 ? end : this.isArray ? afterElement(block, scanner, end) : afterLine(block, end);
    if ((next < 0 ? ~next : next) >= block.length && !block.isLast) return UNFINISHED;
    if (next < 0) return this.malformed(block, start, ~next, records);

    this.reportStranger(records);
    records.add(start, end);
    return next;
  }

  private reportStranger(records: Records): void {
    if (this.stranger === null) return;
    const { name, offset } = this.stranger;
    const reason = `The key \`${name}\` is in none of the rows that the schema was inferred from: set \`samplingRatio\` to 1, or give a \`schema\`.`;
    records.report(records.count, { offset, reason, isMisfit: true });
  }

  /** Notes where the wanted values of an object are. Returns what the scanner's methods do. */
  private members({ bytes, view }: Block, scanner: JsonScanner, start: number, records: Records): number {
    if (bytes[start] !== OPEN_BRACE) return ~start;
    const { spans } = records;
    const base = records.count * records.stride;
    let position = scanner.whitespace(start + 1);
    if (bytes[position] === CLOSE_BRACE) return position + 1;

    for (let previous = this.opening; ;) {
      let key = previous.successor;
      if (key !== null && key.isAt(view, position)) {
        position += key.length;
      } else {
        const keyEnd = bytes[position] === QUOTE ? scanner.string(position) : ~position;
        if (keyEnd < 0) return keyEnd;
        key = previous.successor = this.lookUp(bytes, position, keyEnd);
        position = keyEnd;
      }
      previous = key ?? previous;
      // Most files have no white space, so its absence is tested first.
      const isTight = bytes[position] === COLON && bytes[position + 1] > SPACE;
      const valueStart = isTight ? position + 1 : scanner.colon(position);
      if (valueStart < 0) return valueStart;
      const first = bytes[valueStart];
      const valueEnd = first === QUOTE ? scanner.string(valueStart) : scanner.value(valueStart, 1);
      if (valueEnd < 0) return valueEnd;

      if (key !== null && key.slot >= 0) {
        const at = base + 2 * key.slot;
        if (key.isQuoted && first === QUOTE && !scanner.hasEscape) {
          spans[at] = valueStart + 1;
          spans[at + 1] = valueEnd - 1;
        } else {
          const isPlain = !key.isQuoted && first !== QUOTE && first !== OPEN_BRACE && first !== OPEN_BRACKET;
          spans[at] = valueStart;
          spans[at + 1] = first === LETTER_N ? ABSENT : isPlain ? valueEnd : ~valueEnd;
        }
      }
      position = valueEnd + 1;
      if (bytes[valueEnd] === COMMA && bytes[position] === QUOTE) continue;
      position = scanner.whitespace(valueEnd);
      if (bytes[position] === CLOSE_BRACE) return position + 1;
      if (bytes[position] !== COMMA) return ~position;
      position = scanner.whitespace(position + 1);
    }
  }

  private lookUp(bytes: Uint8Array, start: number, end: number): Key | null {
    const name = parseJson(decodeText(bytes, start, end, this.plan.text.fallback) ?? '"\ufffd"') as string;
    const key = this.keys.get(name);
    if (key !== undefined) return key;
    if (this.plan.isInferred) this.stranger ??= { name, offset: start };
    else if (this.keys.size < MAX_REMEMBERED_KEYS) this.keys.set(name, new Key(name, -1, false));
    return null;
  }

  /** A bad line is one record. In an array nothing tells where the next record starts. */
  private malformed(block: Block, start: number, offset: number, records: Records): number {
    const end = this.isArray ? block.length : endOfLine(block.bytes, start, block.length);
    if (end === block.length && !block.isLast && !this.isArray) return UNFINISHED;
    const found =
      offset >= block.length
        ? "the end of the file"
        : JSON.stringify(String.fromCharCode(block.bytes[offset]));
    const reason =
      offset === start
        ? `A record must be a JSON object, and cannot start with ${found}.`
        : `This is not valid JSON: ${found} is out of place.`;
    records.clear(records.count);
    records.report(records.count, { offset, reason, isFatal: this.isArray });
    records.add(start, end);
    return end === block.length ? end : afterLineBreak(block.bytes, end);
  }

  textOf({ bytes }: Block, start: number, end: number): string | undefined {
    const { fallback } = this.plan.text;
    if (end < 0) return decodeText(bytes, start, ~end, fallback);
    const quotes = bytes[start - 1] === QUOTE ? 1 : 0;
    return decodeText(bytes, start - quotes, end + quotes, fallback);
  }

  unescape({ bytes }: Block, start: number, end: number, target: Uint8Array): number {
    if (bytes[start] === QUOTE) return unescapeString(bytes, start + 1, end - 1, target);
    target.set(bytes.subarray(start, end));
    return end - start;
  }

  parserOf({ type }: TextColumn): FieldParser {
    const convert = jsonConverter(type, { ...this.plan.options, refusesUnknownKeys: this.plan.isInferred });
    return (text) => {
      // Anything but a string goes into a STRING column just as it was written.
      if (type.kind === "string" && !text.startsWith('"')) return text;
      const json = parseJson(text);
      return json === undefined ? undefined : convert(json);
    };
  }
}

/** Moves to the start of the next line, if nothing else follows on this one. */
function afterLine({ bytes }: Block, end: number): number {
  let position = end;
  while (isWhitespace(bytes[position]) && !isLineBreak(bytes[position])) position++;
  if (isLineBreak(bytes[position])) return afterLineBreak(bytes, position);
  return bytes[position] === OPEN_BRACE || bytes[position] === 0 ? position : ~position;
}

/** Moves to the next element, or past the closing bracket to the end of the text. */
function afterElement({ bytes, length }: Block, scanner: JsonScanner, end: number): number {
  const position = scanner.whitespace(end);
  if (bytes[position] !== COMMA && bytes[position] !== CLOSE_BRACKET) return ~position;
  const next = scanner.whitespace(position + 1);
  return (next === length) === (bytes[position] === CLOSE_BRACKET) ? next : ~next;
}
