import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { batchOfRows, rowsOf } from "../../runtime/columns/vector.js";
import { openSource, writeBatches } from "../../src/sources/files/index.js";
import { valueKindOf } from "../../src/types/data-type.js";
import { createSettings } from "../../src/types/settings.js";
import { parseSchema } from "../../src/types/text/parse-type.js";

/** Passes a task's data as a worker would: copied on the way in, and with its buffers given away on the way out. */
export const tasks = {
  threads: 2,
  async run(task, input) {
    const output = await task.run(structuredClone(input));
    return structuredClone(output, { transfer: [...buffersIn(output, new Set())] });
  },
};

function buffersIn(value, found) {
  if (ArrayBuffer.isView(value)) found.add(value.buffer);
  else if (typeof value === "object" && value !== null) {
    Object.values(value).forEach((part) => buffersIn(part, found));
  }
  return found;
}

export const context = { settings: createSettings(), tasks };

export function fixture(name) {
  return fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
}

/** A folder with these files in it, which is removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tungstite-io-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function scan(source, request = {}) {
  const batches = [];
  const columns = [...source.lastSeen.schema.fields.keys()];
  for await (const batch of source.lastSeen.scan({ columns, bounds: [], tasks, ...request })) {
    batches.push(batch);
  }
  return batches;
}

/** The schema as `a:int,b:string`, and the rows as exact values. */
export async function read(format, input, options = {}, request = {}) {
  const source = await openSource(format, input, options, context);
  const schema = source.lastSeen.schema.simpleString().slice("struct<".length, -1);
  return { schema, rows: (await scan(source, request)).flatMap(rowsOf) };
}

export function readText(format, content, options = {}, request = {}) {
  return read(format, typeof content === "string" ? Buffer.from(content) : content, options, request);
}

export function write(format, path, ddl, rows, options = {}) {
  const schema = typeof ddl === "string" ? parseSchema(ddl) : ddl;
  const kinds = schema.fields.map(({ dataType }) => valueKindOf(dataType));
  async function* batches() {
    const half = rows.length >> 1;
    yield batchOfRows(kinds, rows.slice(0, half));
    yield batchOfRows(kinds, rows.slice(half));
  }
  return writeBatches(format, path, schema, batches(), options, context);
}

export const days = (iso) => Date.parse(iso) / 86_400_000;
export const micros = (iso) => BigInt(Date.parse(iso)) * 1000n;
