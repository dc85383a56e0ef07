/** Finds and checks the messages of Arrow IPC. Flechette decodes them, but believes any length that they claim. */
import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { bufferedReader, check, type FetchBytes, type InputFile } from "../../stores/input-file.js";
import { joined, viewOf } from "../../stores/scratch.js";
import { bytesOf } from "./buffers.js";
import { DAMAGED, type FlatTable, rootOf } from "./flat-table.js";
import { TYPE_IDS } from "./layout.js";

export interface Message {
  readonly kind: "schema" | "dictionary" | "batch";
  readonly start: number;
  readonly end: number;
  readonly rowCount: number;
  /** Its position in Arrow's list of codecs. */
  readonly codec: number | undefined;
}

const MAGIC = "ARROW1";
const KINDS = [undefined, "schema", "dictionary", "batch"] as const;
const BLOCK_BYTES = 24;
/** A damaged footer may claim that every header is as long as the file. */
const MAX_PREFETCHED_HEADER_BYTES = 8 << 10;
const CONTINUATION = -1;
const MAX_DEPTH = 100;
const MAX_VALUES = 2 ** 27;
/** A column of NULLs or of runs takes next to no bytes. */
const MAX_VALUES_WITHOUT_BYTES = 2 ** 22;
const MAX_COMPRESSION = 2 ** 15;
const NOT_ARROW = "it is not in the Arrow IPC format, or it is cut short";

export interface Messages {
  /** The message that holds the schema. */
  readonly schema: Uint8Array;
  /** The others, each after the dictionaries that it needs. */
  readonly messages: readonly Message[];
}

export async function findMessages(file: InputFile): Promise<Messages> {
  check(file.size >= 16, NOT_ARROW);
  const read = await bufferedReader(file);
  return (await hasMagicAt(read, 0)) ? messagesOfFile(read, file) : messagesOfStream(read, file.size);
}

async function messagesOfStream(read: FetchBytes, size: number): Promise<Messages> {
  const messages: Message[] = [];
  for (let start = 0; start < size;) {
    const message = await messageAt(read, start, size);
    if (message === undefined) break;
    messages.push(message);
    start = message.end;
  }
  check(messages[0]?.kind === "schema", NOT_ARROW);
  return { schema: await read(0, messages[0].end), messages: messages.slice(1) };
}

/** Only the footer can be relied on: what Polars puts before it is not a valid stream. */
async function messagesOfFile(read: FetchBytes, file: InputFile): Promise<Messages> {
  const footerEnd = file.size - MAGIC.length - 4;
  const footerStart = footerEnd - (await intAt(read, footerEnd));
  check(await hasMagicAt(read, footerEnd + 4), NOT_ARROW);
  const bytes = await read(footerStart, footerEnd);
  const footer = rootOf(bytes);
  const schema = footer.table(1);
  check(schema !== undefined, DAMAGED);
  checkSchema(schema, bytes.length);
  const blocks = [...footer.vector(2, BLOCK_BYTES), ...footer.vector(3, BLOCK_BYTES)];
  const headers = blocks.map((block) => {
    const start = footer.longAt(block);
    const length = viewOf(bytes).getUint32(block + 8, true);
    return { start, end: Math.min(footerStart, start + Math.min(length, MAX_PREFETCHED_HEADER_BYTES)) };
  });
  const readHeader = await bufferedReader(file, headers);
  const messages: Message[] = [];
  for (const { start } of headers) {
    const message = await messageAt(readHeader, start, footerStart);
    check(message !== undefined, DAMAGED);
    messages.push(message);
  }
  return { schema: schemaMessage(bytes, schema.start, footer.byte(0)), messages };
}

/** Makes a message of a footer's schema, by putting a table that points to it before the footer. */
function schemaMessage(footer: Uint8Array, schemaStart: number, version: number): Uint8Array {
  const [layoutStart, tableStart, footerStart] = [4, 16, 32];
  const layout = Uint16Array.of(10, 12, 8, 10, 4, 0);
  const schemaOffset = footerStart + schemaStart - (tableStart + 4);
  const table = Int32Array.of(
    tableStart - layoutStart,
    schemaOffset,
    version | (KINDS.indexOf("schema") << 16),
    0,
  );
  const prefix = Int32Array.of(CONTINUATION, footerStart + footer.length, tableStart);
  return joined([...[prefix, layout, table].map(bytesOf), footer]);
}

/** Undefined at the mark that ends a stream. */
async function messageAt(read: FetchBytes, start: number, limit: number): Promise<Message | undefined> {
  const headerStart = (await intAt(read, start)) === CONTINUATION ? start + 8 : start + 4;
  const bodyStart = headerStart + (await intAt(read, headerStart - 4));
  if (bodyStart === headerStart) return undefined;
  check(bodyStart > headerStart && bodyStart <= limit, NOT_ARROW);
  const table = rootOf(await read(headerStart, bodyStart));
  const end = bodyStart + table.long(3);
  check(end <= limit, NOT_ARROW);
  return { ...inspect(table, bodyStart - headerStart, end - bodyStart), start, end };
}

async function hasMagicAt(read: FetchBytes, position: number): Promise<boolean> {
  return decodeUtf8(await read(position, position + MAGIC.length)) === MAGIC;
}

async function intAt(read: FetchBytes, position: number): Promise<number> {
  return viewOf(await read(position, position + 4)).getInt32(0, true);
}

function inspect(message: FlatTable, headerBytes: number, bodyBytes: number): Omit<Message, "start" | "end"> {
  const kind = KINDS[message.byte(1)];
  const content = message.table(2);
  check(kind !== undefined && content !== undefined, DAMAGED);
  message.vector(4, 4);
  if (kind === "schema") {
    checkSchema(content, headerBytes);
    return { kind, rowCount: 0, codec: undefined };
  }

  const batch = kind === "batch" ? content : content.table(1);
  check(batch !== undefined, DAMAGED);
  const codec = batch.table(3)?.byte(0);
  const storable = 8 * bodyBytes * (codec === undefined ? 1 : MAX_COMPRESSION);
  const maxValues = Math.min(MAX_VALUES, storable + (kind === "batch" ? MAX_VALUES_WITHOUT_BYTES : 0));
  const lengths = batch.vector(1, 16).map((node) => batch.longAt(node));
  const rowCount = batch.long(0);
  check(
    lengths.every((length) => length <= maxValues),
    "a batch claims an impossible number of values",
  );
  check(rowCount === (lengths[0] ?? rowCount) && rowCount <= MAX_VALUES, DAMAGED);
  const buffers = batch.vector(2, 16);
  check(
    buffers.every((buffer) => batch.longAt(buffer) + batch.longAt(buffer + 8) <= bodyBytes),
    DAMAGED,
  );
  check(
    batch.vector(4, 8).every((count) => batch.longAt(count) <= buffers.length),
    DAMAGED,
  );
  return { kind, rowCount, codec };
}

function checkSchema(schema: FlatTable, headerBytes: number): void {
  check(schema.byte(0) === 0, "it is big-endian, which is not supported");
  schema.vector(2, 4);
  // Fields may share their children, and so stand for far more of them than there are bytes.
  let budget = headerBytes;
  const checkField = (field: FlatTable, depth: number): void => {
    budget -= 1 + field.vector(6, 4).length;
    check(budget > 0 && depth < MAX_DEPTH, DAMAGED);
    if (field.byte(2) === TYPE_IDS.union) field.table(3)?.vector(1, 4);
    for (const child of field.tables(5)) checkField(child, depth + 1);
  };
  for (const field of schema.tables(1)) checkField(field, 0);
}
