import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringAt } from "../../runtime/columns/string-pool.js";
import { joinSizedInKernel } from "../../src/sources/formats/codecs/page-kernels.js";
import { loadZstd, loadZstdTwin } from "../../src/sources/formats/codecs/zstd.js";
import { joinSized } from "../../src/sources/formats/parquet/entries.js";
import { validPool } from "../../src/sources/formats/vectors/valid-text.js";
import { CorruptData } from "../../src/sources/stores/input-file.js";
import { joined, padded } from "../../src/sources/stores/scratch.js";
import { fixture } from "./support.js";

describe("Zstandard", async () => {
  const [kernel, twin] = [await loadZstd(), await loadZstdTwin()];
  // Each frame follows its own length and that of its content.
  const file = readFileSync(fixture("zstd-frames.bin"));
  const frames = [];
  for (let at = 0; at < file.length; at += 8 + frames.at(-1).bytes.length) {
    frames.push({
      bytes: file.subarray(at + 8, at + 8 + file.readInt32LE(at)),
      length: file.readInt32LE(at + 4),
    });
  }
  const contents = frames.map(({ bytes, length }) => Buffer.from(twin.decompress(bytes, length)));

  test.each([...frames.keys()])("frame %i is what a library makes of it", (index) => {
    expect(contents[index].equals(kernel.decompress(frames[index].bytes, frames[index].length))).toBe(true);
  });

  test("frames may follow each other, with others to skip between them", () => {
    const skippable = Uint8Array.of(0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7);
    const input = Buffer.concat(frames.flatMap(({ bytes }) => [bytes, skippable]));
    const expected = Buffer.concat(contents);
    expect(expected.equals(kernel.decompress(input, expected.length))).toBe(true);
  });

  test("a damaged frame is refused or decoded, and never traps", () => {
    const place = fc.oneof(fc.nat(80), fc.noBias(fc.nat()));
    const property = fc.property(fc.constantFrom(...frames), place, fc.nat(255), (frame, at, byte) => {
      const bytes = Uint8Array.from(frame.bytes);
      bytes[at % bytes.length] = byte;
      try {
        return kernel.decompress(bytes, frame.length).length === frame.length;
      } catch (error) {
        return error instanceof CorruptData;
      }
    });
    fc.assert(property, { seed: 3, numRuns: Number(process.env.IO_RUNS ?? 1500) });
  });
});

test("values that follow their lengths are joined by the kernel as by its twin", () => {
  const values = fc.array(fc.uint8Array({ maxLength: 40, size: "max" }), { minLength: 1 });
  const property = fc.property(values, fc.constantFrom(1, 3, 400), (some, repeats) => {
    const all = Array.from({ length: repeats }, () => some).flat();
    const page = joined(all.flatMap((value) => [Uint8Array.of(value.length, 0, 0, 0), value]));
    const expected = Buffer.concat([new Uint8Array(5), ...all]);
    let end = 5;
    const expectedEnds = all.map(({ length }) => (end += length)).join();
    for (const join of [joinSizedInKernel, joinSized]) {
      const [target, ends] = [padded(expected.length), new Int32Array(all.length)];
      join(page, target, 5, ends, "damaged");
      expect([expected.equals(target), ends.join()]).toEqual([true, expectedEnds]);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test("text is kept if it is UTF-8, and repaired if it is not", () => {
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xe0, 0xe1, 0xed, 0xf0, 0xf4, 0xf5, 0xff,
  ];
  const tail = fc.constantFrom(0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf);
  const odd = fc
    .tuple(fc.constantFrom(...edges), fc.array(tail, { maxLength: 3 }))
    .map((bytes) => Buffer.from(bytes.flat()));
  const text = fc.string({ unit: "binary", maxLength: 6 }).map((string) => Buffer.from(string));
  const lead = fc.oneof(
    { arbitrary: fc.nat(20), weight: 20 },
    fc.integer({ min: 2 ** 15 - 9, max: 2 ** 15 }),
  );
  const property = fc.property(lead, text, odd, text, fc.nat(30), (padding, before, middle, after, cut) => {
    const bytes = Buffer.concat([Buffer.alloc(padding, "a"), before, middle, after]);
    const offsets = Int32Array.of(0, Math.min(bytes.length, padding + cut), bytes.length);
    const entries = [0, 1].map((code) => bytes.subarray(offsets[code], offsets[code + 1]));
    const pool = validPool(bytes, offsets);
    expect(pool.bytes === bytes).toBe(entries.every((entry) => isUtf8(entry)));
    expect([stringAt(pool, 0), stringAt(pool, 1)]).toEqual(entries.map(String));
    expect(isUtf8(pool.bytes.subarray(0, pool.offsets[2]))).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
