import fc from "fast-check";
import { snappyUncompress } from "hyparquet";
import { expect, test } from "vitest";
import { ByteSink } from "../../src/sources/formats/codecs/byte-sink.js";
import { compressInJavaScript, snappy } from "../../src/sources/formats/codecs/snappy-compress.js";

function compressed(input, compressBlock) {
  const sink = new ByteSink();
  snappy(input, sink, compressBlock);
  return sink.written;
}

function checkRoundTrip(input) {
  const bytes = compressed(input);
  expect(Buffer.compare(bytes, compressed(input, compressInJavaScript))).toBe(0);
  const output = new Uint8Array(input.length);
  snappyUncompress(bytes, output);
  expect(Buffer.compare(output, input)).toBe(0);
  return bytes.length;
}

test("the kernel and its twin give the same bytes, which another decoder reads", () => {
  const piece = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 90, size: "max" }), fc.nat(40));
  const property = fc.property(
    fc.array(piece, { minLength: 1, maxLength: 12 }),
    fc.nat(12),
    (pieces, times) => {
      const once = Buffer.concat(
        pieces.map(([bytes, repeats]) => Buffer.alloc(bytes.length * (1 + repeats), bytes)),
      );
      checkRoundTrip(Buffer.alloc(once.length * (1 + times), once));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([1, 16, 17, 61, 65_535, 65_536, 65_537, 140_000])(
  "%i bytes shrink if they repeat, and barely grow if not",
  (length) => {
    let state = 1;
    const noise = Uint8Array.from({ length }, () => (state = (state * 48_271) % 2_147_483_647) >> 8);
    expect(checkRoundTrip(noise)).toBeLessThan(length + 16);
    expect(checkRoundTrip(new Uint8Array(length))).toBeLessThan(length / 20 + 20);
  },
);
