/** The tables that -t names. */
import { open, opendir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { decodeUtf8 } from "../../runtime/utf8.js";
import type { Session } from "../api/session.js";
import { FILE_FORMATS, type FileFormat, formatOfPath } from "../sources/files/index.js";
import type { Arguments } from "./arguments.js";
import { type Terminal, UsageError } from "./terminal.js";

interface TableArgument {
  readonly name: string;
  /** `-` for standard input. */
  readonly path: string;
  readonly format: FileFormat | undefined;
  readonly options: Readonly<Record<string, string>>;
}

const SNIFFED_BYTES = 256;
const MAX_FOLDER_DEPTH = 16;

export function tableArguments({ table = [], option = [] }: Arguments): TableArgument[] {
  const tables = table.map((text) => {
    const [, givenName, location = ""] = /^(?:([^=/\\]+)=)?(.*)$/s.exec(text) ?? [];
    const format = FILE_FORMATS.find((each) => location.startsWith(`${each}:`));
    const path = format === undefined ? location : location.slice(format.length + 1);
    const name = givenName ?? (path === "-" ? "stdin" : basename(path).split(".")[0]);
    if (name === "" || path === "") throw new UsageError(`-t takes name=path, not '${text}'.`);
    const own = option.filter(([key]) => key.startsWith(`${name}.`));
    const options = Object.fromEntries(own.map(([key, value]) => [key.slice(name.length + 1), value]));
    return { name, path, format, options };
  });

  const stray = option.find(([key]) => !tables.some(({ name }) => key.startsWith(`${name}.`)));
  if (stray !== undefined) {
    const example = tables.length === 0 ? "" : `, as in '${tables[0].name}.${stray[0].split(".").at(-1)}'`;
    throw new UsageError(`The option '${stray[0]}' must start with a table's name and a dot${example}.`);
  }
  const names = tables.map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new UsageError(`Two tables are named '${repeated}'.`);
  return tables;
}

export async function registerTable(
  table: TableArgument,
  session: Session,
  { stdin }: Terminal,
): Promise<void> {
  const input = table.path === "-" ? await buffer(stdin) : table.path;
  const format =
    table.format ?? (typeof input === "string" ? await detectFormat(input) : formatOfContent(input));
  const frame = await session.read[format](input, table.options);
  frame.createOrReplaceTempView(table.name);
}

/** By the extension, or else by the first file in a folder. Where there is none, the reader will say so. */
async function detectFormat(path: string): Promise<FileFormat> {
  const byName = formatOfPath(path);
  if (byName !== undefined) return byName;
  const wildcard = path.search(/[*?[{]/);
  const file = await firstFile(wildcard < 0 ? path : dirname(`${path.slice(0, wildcard)}_`), 0).catch(
    () => undefined,
  );
  return file === undefined ? "csv" : (formatOfPath(file) ?? formatOfContent(await firstBytes(file)));
}

async function firstFile(path: string, depth: number): Promise<string | undefined> {
  const stats = await stat(path);
  if (stats.isFile()) return path;
  if (!stats.isDirectory() || depth > MAX_FOLDER_DEPTH) return undefined;
  for await (const { name } of await opendir(path)) {
    const file = /^(\.|_[^=]*$)/.test(name) ? undefined : await firstFile(join(path, name), depth + 1);
    if (file !== undefined) return file;
  }
  return undefined;
}

async function firstBytes(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer: bytes, bytesRead } = await file.read(new Uint8Array(SNIFFED_BYTES));
    return bytes.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function formatOfContent(bytes: Uint8Array): FileFormat {
  const start = decodeUtf8(bytes.subarray(0, SNIFFED_BYTES));
  const isArrowStream = bytes.length > 4 && bytes.subarray(0, 4).every((byte) => byte === 0xff);
  if (start.startsWith("PAR1")) return "parquet";
  if (start.startsWith("ARROW1") || isArrowStream) return "arrow";
  return /^\s*(\{|\[\s*[{\]])/.test(start) ? "json" : "csv";
}
