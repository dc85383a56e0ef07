import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../runtime/columns/vector.js";
import { FILE_FORMATS, formatOfPath, openSource } from "../../src/sources/files/index.js";
import { MemoryStore } from "../../src/sources/stores/memory-store.js";
import { LocalStore } from "../../src/sources/stores/node/local-store.js";
import { ancestorsOf } from "../../src/sources/stores/object-store.js";
import { context, fixture, folderWith, read, scan, write } from "./support.js";

const bytesOf = (text) => new TextEncoder().encode(text);

describe.each([
  ["in memory", () => [new MemoryStore(), "memory://bucket"]],
  ["of local files", () => [new LocalStore(() => undefined), folderWith()]],
])("a store %s", (_, create) => {
  test("lists what was put, and reads ranges of it until it changes", async () => {
    const [store, root] = create();
    for (const name of ["a", "b/c", "b/d", "e"]) await store.put(`${root}/${name}`, bytesOf("0123456789"));
    const entries = await store.list(root, (child) => child !== "e");
    expect(entries.map(({ kind, name }) => `${kind} ${name}`).sort()).toEqual([
      `file ${root}/a`,
      `folder ${root}/b`,
    ]);
    expect(await store.head(`${root}/x`)).toBeUndefined();

    const file = await store.head(`${root}/b/c`);
    const ranges = [
      { start: 7, end: 10 },
      { start: 1, end: 2 },
    ];
    expect(await store.read(file, ranges)).toEqual([bytesOf("789"), bytesOf("1")]);
    await store.put(file.name, bytesOf("9876543210"));
    await expect(store.read(file, ranges)).rejects.toThrow(/has changed/);
  });

  test("gives a free name to exactly one rival", async () => {
    const [store, root] = create();
    const won = await Promise.all(
      [0, 1, 2, 3].map((rival) => store.putIfAbsent(`${root}/log/0`, Uint8Array.of(rival))),
    );
    const [file, ...others] = await store.list(`${root}/log`, () => true);
    const [[winner]] = await store.read(file, [{ start: 0, end: 1 }]);
    expect([won, others]).toEqual([[0, 1, 2, 3].map((rival) => rival === winner), []]);
  });
});

test.each([
  ["/a/b", ["/a", "/"]],
  ["C:/a/b", ["C:/a", "C:/"]],
  ["//server/share/a/b", ["//server/share/a", "//server/share/"]],
  ["s3://bucket/a/b", ["s3://bucket/a", "s3://bucket/"]],
])("the folders above %s", (name, ancestors) => {
  expect(ancestorsOf(name)).toEqual(ancestors);
});

/** It is made of closures, which no task can be sent, and its answers come late and out of order. */
async function slowCopyOf(folder, names = readdirSync(folder, { recursive: true })) {
  const memory = new MemoryStore();
  for (const name of names.filter((name) => statSync(join(folder, name)).isFile())) {
    await memory.put(`slow://bucket/${name}`, readFileSync(join(folder, name)));
  }
  const requests = [];
  let calls = 0;
  const slowly =
    (method) =>
    async (...args) => {
      if (method === "read") requests.push(args[1]);
      await sleep(2 - (calls++ % 3));
      return memory[method](...args);
    };
  const store = Object.fromEntries(["head", "list", "read"].map((method) => [method, slowly(method)]));
  const stores = new Map([["slow", store]]);
  const open = (format, name, more = {}) =>
    openSource(format, `slow://bucket/${name}`, {}, { ...context, stores, ...more });
  return { memory, store, requests, open };
}

const rowsIn = async (source, request) => (await scan(source, request)).flatMap(rowsOf);

describe("a slow store that cannot cross threads", () => {
  const rows = Array.from({ length: 3000 }, (_, n) => [`text,\n${n}`, n + 0.5, n < 1000 ? 1 : 2]);

  test.each([
    ...FILE_FORMATS.map((format) => [format, {}]),
    ["csv", { compression: "gzip" }],
    ["arrow", { stream: true }],
  ])("gives partitions of %s written with %j", async (format, options) => {
    const folder = folderWith();
    await write(format, join(folder, "t"), "a STRING, b DOUBLE, p INT", rows, {
      ...options,
      partitionBy: "p",
    });
    const { open } = await slowCopyOf(folder);
    expect(await rowsIn(await open(format, "t"))).toEqual(rows);
    expect(await rowsIn(await open(format, "t/p=[2-9]/part-*"))).toEqual(rows.slice(1000));
    await expect(open(format, "tt")).rejects.toThrow(/PATH_NOT_FOUND/);
  });

  test.each([
    "flat-delta-zstd.parquet",
    "nested-v2.parquet",
    "flat-lz4.arrow",
    "flat-polars.arrow",
    "nested.arrows",
  ])("gives the rows of %s as the disk does", async (name) => {
    const { open } = await slowCopyOf(fixture(""), [name]);
    const format = formatOfPath(name);
    expect(await rowsIn(await open(format, name))).toEqual((await read(format, fixture(name))).rows);
  });

  test("gives text of several ranges, with records across their edges", async () => {
    const text = "line\n".repeat(2000);
    const folder = folderWith({
      "a.csv": `n,s\n${Array.from({ length: 450 }, (_, n) => `${n},"${text}"\n`).join("")}`,
    });
    const source = await (await slowCopyOf(folder)).open("csv", "a.csv");
    expect(await rowsIn(source, { columns: [0] })).toEqual(Array.from({ length: 450 }, (_, n) => [n]));
  });

  test("is asked once for a Parquet footer, and then only for the columns that are used", async () => {
    const folder = folderWith();
    const wide = rows.map(([a, b, p]) => [p, `${a}${Math.sin(b)}`, p]);
    await write("parquet", join(folder, "a.parquet"), "p INT, s STRING, q INT", wide);
    const { open, requests } = await slowCopyOf(folder);
    await scan(await open("parquet", "a.parquet"), { columns: [0, 2] });
    expect(requests.map((ranges) => ranges.length)).toEqual([1, 2]);
    const fetched = requests[1].reduce((sum, { start, end }) => sum + end - start, 0);
    expect(fetched).toBeLessThan(statSync(join(folder, "a.parquet")).size / 10);
  });

  test.each(FILE_FORMATS)(
    "that fails, or gives too little, is reported against the file of %s",
    async (format) => {
      const folder = folderWith();
      await write(format, join(folder, `a.${format}`), "n INT", [[1]]);
      const { open, store } = await slowCopyOf(folder);
      const source = await open(format, `a.${format}`);
      store.read = () => Promise.reject(new Error("the line is down"));
      await expect(scan(source)).rejects.toThrow(`Cannot read slow://bucket/a.${format}: the line is down.`);
      store.read = async (_, ranges) => ranges.map(() => new Uint8Array(1));
      await expect(scan(source)).rejects.toThrow(/did not give the bytes that were asked for/);
    },
  );

  test("is out of the reach of SQL text", async () => {
    const { open } = await slowCopyOf(folderWith({ "a.csv": "n\n1\n" }));
    await expect(open("csv", "a.csv", { permittedFolders: ["/"] })).rejects.toThrow(/FILE_ACCESS_DENIED/);
  });

  test("is listed again if a folder changes meanwhile", async () => {
    const { open, store, memory } = await slowCopyOf(folderWith({ "t/a.csv": "n\n1\n" }));
    let version = "before";
    store.head = async (name) => ({ ...(await memory.head(name)), ...(name.endsWith("/t") && { version }) });
    store.list = async (...args) => {
      const entries = await memory.list(...args);
      if (version === "before") await memory.put("slow://bucket/t/b.csv", bytesOf("n\n2\n"));
      version = "after";
      return entries;
    };
    expect(await rowsIn(await open("csv", "t"))).toEqual([[1], [2]]);
  });
});
