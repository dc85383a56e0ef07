// The functions that stages run on bytes, against the plain ones that the interpreter calls.
import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readerOf } from "../../runtime/columns/pool-reader.js";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import { writeDigest } from "../../runtime/scalars/digests/message-digests.js";
import { ListBuffer } from "../../runtime/scalars/collections/list-buffer.js";
import { cutAnswer, poolUrls, UNREAD } from "../../runtime/scalars/strings/views/pool-urls.js";
import { StringView } from "../../runtime/scalars/strings/views/string-view.js";
import { encodeUtf8 } from "../../runtime/utf8.js";
import { replayedSite } from "../../src/expressions/call-site.js";
import { findBuiltIn } from "../../src/functions/registry.js";
import { BINARY, INT, LONG, STRING } from "../../src/types/data-type.js";

const TYPES = { string: STRING, number: INT, bigint: LONG, object: BINARY };
const URL_PARTS = ["PROTOCOL", "AUTHORITY", "USERINFO", "HOST", "PATH", "QUERY", "FILE", "REF"] as const;
const DECLINED = Symbol("declined");

/** Among neighbours that could be taken for a part of it, as in a pool. */
function view(value: string | Uint8Array) {
  const bytes = typeof value === "string" ? encodeUtf8(value) : value;
  const padded = new StringView().setBytes(Uint8Array.of(0x61, 0x31, ...bytes, 0x61, 0x31, 0x3d, 0x61));
  return new StringView().cut(padded, 2, padded.end - 4);
}

/** Every argument is a constant. */
function bind(name: string, args: readonly unknown[]) {
  const types = args.map((arg) => TYPES[typeof arg]);
  const settings = { ansi: true, entries: new Map() };
  const facts = { name, types, nullables: [], settings, constants: new Map(args.entries()) };
  return findBuiltIn(name).bind(replayedSite(facts));
}

function callOnBytes({ onBytes, returns: { kind } }, args: readonly unknown[]) {
  const views = args.map((arg) => (typeof arg === "string" || arg instanceof Uint8Array ? view(arg) : arg));
  if (kind === "array") views.unshift(new ListBuffer({ kind: "string", holder: "text" }));
  if (kind === "string" || kind === "binary") views.unshift(new StringView());
  const result = onBytes?.(...views);
  if (result instanceof ListBuffer) return result.toArray(null);
  if (result instanceof StringView) return kind === "string" ? result.decode() : result.toBytes();
  return result === undefined ? DECLINED : result;
}

function checkAgreement(name: string, args: fc.Arbitrary<unknown>[], numRuns = 500) {
  let answered = 0;
  const property = fc.property(fc.tuple(...args), (values) => {
    const implementation = bind(name, values);
    const actual = callOnBytes(implementation, values);
    if (actual === DECLINED) return;
    answered++;
    expect(actual).toEqual(implementation.evaluate(...values));
  });
  fc.assert(property, { seed: 1, numRuns });
  expect(answered).toBeGreaterThan(numRuns / 10);
}

const one = fc.constantFrom;
const madeOf = (units: Iterable<string>, maxLength = 12) =>
  fc.string({ unit: one(...units), maxLength, size: "max" });
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((each) => each.join(""));
const small = fc.integer({ min: -2, max: 6 });

describe("a regular expression", () => {
  const SETS = String.raw`a a b ab é 😀 1 . [ab] [^a] \w \W \d \s \pL [a-é] (?i:A) (?s:.) \R`.split(" ");
  const ANCHORS = String.raw`^ $ \b \B \z \Z (?m:^) (?m:$) (?d:$)`.split(" ");
  const counts = one(
    "",
    "",
    "",
    "*",
    "+",
    "?",
    "{2}",
    "{1,2}",
    "{0,2}",
    "{2,}",
    "*?",
    "+?",
    "??",
    "{1,2}?",
    "*+",
    "++",
  );
  const { pattern } = fc.letrec<Record<string, string>>((tie) => ({
    group: joined(
      one("(", "(", "(", "(?:", "(?>", "(?=", "(?!", "(?<=", "(?<!"),
      tie("pattern"),
      one(")"),
      counts,
    ),
    item: fc.oneof({ maxDepth: 2 }, { arbitrary: joined(one(...SETS), counts), weight: 4 }, one(...ANCHORS), {
      arbitrary: tie("group"),
      weight: 2,
    }),
    sequence: fc.array(tie("item"), { maxLength: 3 }).map((items) => items.join("")),
    pattern: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((items) => items.join("|")),
  }));
  const text = madeOf("aaabb1 é😀\r\n\u2028");

  it.each([
    ["rlike", []],
    ["regexp_count", []],
    ["regexp_substr", []],
    ["regexp_instr", []],
    ["regexp_extract", [one(0, 1, 2, -1)]],
    ["regexp_extract_all", [one(0, 1, 2)]],
    ["split", [small]],
    ["regexp_replace", [one("", "<$0>", "é$1", "$2\\$", "\\😀"), one(1, 1, 3)]],
  ])("gives %s the same on bytes", (name, rest) => checkAgreement(name, [text, pattern, ...rest], 150));

  it("is left to the plain code when it runs out of steps or of stack", () => {
    for (const args of [
      ["a".repeat(60), "(a+)+b"],
      ["ab".repeat(40_000), "^(?:ab)*$"],
    ]) {
      expect(callOnBytes(bind("rlike", args), args)).toBe(DECLINED);
    }
  });

  it("reads a long run only once", () => {
    const args = ["a".repeat(50_000), "(a*)b"];
    expect(callOnBytes(bind("rlike", args), args)).toBe(false);
  });
});

describe("a function on bytes", () => {
  const words = madeOf("aabhwtR17 '_%éßǆİΣЖ日😀𐐀");
  const bytes = fc.uint8Array({ maxLength: 130, size: "max" });
  const nearlyText = fc.oneof(words.map(encodeUtf8), fc.uint8Array({ maxLength: 3 }));
  const sometimes = (...units: string[]) => one(...units, ...units.flatMap(() => ["", "", "", ""]));
  const oddity = sometimes(..." :@[]%#?.-_\\|\u00a0é");
  const url = joined(
    one("http://", "https://", "a+1:/", "//", "/", "", "1a://", "mailto:"),
    one(
      "a.example",
      "a-1.b2",
      "localhost",
      "10.0.255.1",
      "10.0.256.1",
      "1.2.3",
      "a.1",
      "-a.b",
      "u@h",
      "[::1]",
      "",
    ),
    oddity,
    sometimes(":80", ":", ":2147483648"),
    one("", "/", "/p/é", "/%41", "//x"),
    oddity,
    one("", "?", "?a=1", "?ba=2&a=&a=3", "?a&b=a=4?", "?b=%C3%A9&a"),
    oddity,
    one("", "#", "#a=5", "#?/"),
  );
  const CASES: [string, fc.Arbitrary<unknown>[], number?][] = [
    ["parse_url", [url, one(...URL_PARTS)], 2000],
    ["try_parse_url", [url, one("QUERY"), one("a", "b", "", ".")], 1000],
    ["url_encode", [madeOf("aZ0 .*-_~!+%é😀", 40)]],
    ["url_decode", [madeOf(["a", "+", "é", "%41", "%c3%A9", "%C3", "%A9", "%", "%4"], 3)]],
    ["crc32", [bytes]],
    ["sha2", [bytes, one(0, 1, 128, 224, 256, 384, 512)], 50],
    ["hex", [bytes], 50],
    ["unhex", [madeOf("019afAFg", 5)]],
    ["conv", [madeOf("000111999zZ-", 12), one(1, 2, 10, 36, 36, 36, 36, 37), one(-10, 2, 10, 36)]],
    ["base64", [bytes], 200],
    ["unbase64", [madeOf(["QUJD", "+/9z", "QQ==", "QR==", "QUI=", "\r\n", "Q", "=", "!"], 3)]],
    ["to_binary", [madeOf(["4142", "QQ==", "\r\n", "4", "="], 3), one("hex", "base64", "utf-8")]],
    ["decode_bytes", [nearlyText, one("UTF-8")]],
    ["initcap", [words]],
    ["soundex", [words]],
    ["levenshtein", [words, words]],
    ["levenshtein", [madeOf("abé", 5), madeOf("abé", 5), small]],
    ["translate", [words, madeOf("ab1é😀", 4), madeOf("xa\0Ж", 3)]],
    ["mask", [words, one("X"), one("é"), one("n"), one("*")], 100],
    ["quote", [words]],
    ["overlay", [words, madeOf("-é", 3), small, small]],
    ["chr", [fc.bigInt({ min: -2n, max: 600n })]],
    ["space", [small], 20],
    ["like", [madeOf("aab😀", 6), madeOf("ab😀%%_\\", 5)], 2000],
  ];
  it.each(CASES)("%s agrees with the plain one", checkAgreement);

  it("finds in a block of stored URLs what the plain one does in each", () => {
    const prefixed = joined(
      one("http://a.b", "ftp://a-1.example:21/"),
      madeOf("ab1.-:/?#%4f[ éあ\u3000\u2028\u1680\u205f\u0085€", 6),
    );
    const urls = fc.sample(fc.oneof(url, prefixed), { seed: 1, numRuns: 5000 });
    const builder = new PoolBuilder(false);
    for (const each of urls) builder.addString(each);
    const pool = readerOf(builder.finish());
    for (const part of URL_PARTS) {
      const [scan, { evaluate }] = [poolUrls(part), bind("try_parse_url", ["", part])];
      const read = urls
        .map((text, code) => ({ text, answer: scan.answerAt(pool, code) }))
        .filter(({ answer }) => answer !== UNREAD);
      expect(read.length).toBeGreaterThan(500);
      expect(
        read.map(({ text, answer }) => [
          text,
          cutAnswer(new StringView(), view(text), answer)?.decode() ?? null,
        ]),
      ).toEqual(read.map(({ text }) => [text, evaluate(text, part)]));
    }
  });

  it("draws the UUIDs that the plain one does", () => {
    const [plain, onBytes] = [bind("uuid", [7n]), bind("uuid", [7n])];
    for (let count = 0; count < 20; count++) expect(callOnBytes(onBytes, [])).toBe(plain.evaluate());
  });
});

it.each([
  ["md5", 128],
  ["sha1", 160],
  ["sha224", 224],
  ["sha256", 256],
  ["sha384", 384],
  ["sha512", 512],
])("the kernel for %s pads at every length, and takes a long message in pieces", (algorithm, bits) => {
  for (const length of [...Array(260).keys(), 2 ** 15, 2 ** 15 + 1, 100_000]) {
    const message = Uint8Array.from({ length }, (_, index) => 31 * index + length);
    const digest = writeDigest(new StringView(), new StringView().setBytes(message), bits);
    expect(digest.decode()).toBe(createHash(algorithm).update(message).digest("hex"));
  }
});
