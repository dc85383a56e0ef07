// What a stage reads through an outline, against the reader that the interpreter uses.
import fc from "fast-check";
import { expect, test } from "vitest";
import { PoolReader } from "../../runtime/columns/pool-reader.js";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import { compilePath } from "../../runtime/scalars/formats/json-path.js";
import { QUERY_READER } from "../../runtime/scalars/formats/json-queries.js";
import { NEXT, NODE_SIZE, NONE, START } from "../../runtime/scalars/formats/outline/nodes.js";
import { JsonOutline } from "../../runtime/scalars/formats/outline/outline.js";
import { JsonPath } from "../../runtime/scalars/formats/outline/path.js";
import { scanDocument } from "../../runtime/scalars/formats/outline/scan.js";
import { StringView } from "../../runtime/scalars/strings/views/string-view.js";
import { documents, soundDocuments } from "./documents.js";

const PATHS = "$ $.a $.a.b $[0] $[1].a $.b[1] $.é $[*] $[*].a $.a[*] $[0][*] $.b[*][0] $[*].a[*] a".split(
  " ",
);

function readerOver(texts: string[]) {
  const builder = new PoolBuilder(false);
  for (const text of texts) builder.addString(text);
  return new PoolReader(builder.finish());
}

test("each path finds what the reader finds, in blocks and in single documents", () => {
  const texts = fc.sample(documents, { numRuns: 1500, seed: 1 });
  const pool = readerOver(texts);
  for (const path of PATHS) {
    const [selector, matcher] = [new JsonPath(path), compilePath(path)];
    const [inBlocks, singly, view] = [new JsonOutline(), new JsonOutline(), new StringView()];
    const differing = texts.filter((text, code) => {
      const expected = (QUERY_READER.read(text, matcher) ?? undefined)?.toWellFormed();
      const outlines = [inBlocks.ofEntry(pool, code), singly.ofView(view.entry(pool, code))];
      return outlines.some((outline) => selector.select(outline)?.decode() !== expected);
    });
    expect(differing, path).toEqual([]);
  }
});

test("the kernel and its twin write the same nodes", () => {
  const [outline, nodes] = [new JsonOutline(), new Int32Array(6000)];
  const valuesIn = (all: Int32Array) =>
    all.slice(0, all[NEXT]).filter((_, index) => index % NODE_SIZE >= START);
  const differing = fc.sample(documents, { numRuns: 1500, seed: 3 }).filter((text) => {
    const view = StringView.of(text);
    const byTwin = scanDocument(view, nodes, 0) && valuesIn(nodes).join();
    return byTwin !== (outline.ofView(view).root !== NONE && valuesIn(outline.nodes).join());
  });
  expect(differing).toEqual([]);
});

test("standard JSON is outlined whatever its spaces and escapes", () => {
  const texts = fc.sample(soundDocuments, { numRuns: 500, seed: 2 });
  const [pool, inBlocks, singly] = [readerOver(texts), new JsonOutline(), new JsonOutline()];
  const isDeclined = (text: string, code: number) =>
    inBlocks.ofEntry(pool, code).root === NONE || singly.ofView(StringView.of(text)).root === NONE;
  expect(texts.filter(isDeclined)).toEqual([]);
});

test("a view that holds another document of the same length is outlined again", () => {
  const [outline, path, view] = [new JsonOutline(), new JsonPath("$.a"), new StringView()];
  expect(path.select(outline.ofView(view.setString('{"a":1,"b":22}'))).decode()).toBe("1");
  expect(path.select(outline.ofView(view.setString('{"b":11,"a":2}'))).decode()).toBe("2");
});

test("a document may be deeper or larger than an outline holds", () => {
  const deep = `{"b":${"[".repeat(900)}${"]".repeat(900)},"a":7}`;
  const tooDeep = `{"b":${"[".repeat(1001)}${"]".repeat(1001)},"a":7}`;
  const large = `{"b":[${"0,".repeat(300_000)}0],"a":8}`;
  const pool = readerOver([...Array(8).fill("{}"), deep, tooDeep, large]);
  const [outline, path] = [new JsonOutline(), new JsonPath("$.a")];
  const found = Array.from({ length: 11 }, (_, code) => path.select(outline.ofEntry(pool, code))?.decode());
  expect(found.slice(8)).toEqual(["7", undefined, "8"]);
});
