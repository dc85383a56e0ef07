/** Kinds of value. A kind is a list of styles, and a style draws one value. Narrow styles are stored unlike wide ones. */

const WORD_EDGES = [0, 7, 8, 15, 16, 31, 32, 52, 53, 62, 63, 64, 96].map((bits) => 1n << BigInt(bits));
const DIGIT_EDGES = [9n, 15n, 18n, 19n].map((digits) => 10n ** digits);
/** Their squares are the last to fit a double and a BIGINT. */
const ROOT_EDGES = [94_906_266n, 3_037_000_500n];

export function integers(least, most) {
  const clamp = (value) => (value < least ? least : value > most ? most : value);
  const edges = [...WORD_EDGES, ...DIGIT_EDGES, ...ROOT_EDGES, most].filter((edge) => edge <= most + 1n);
  const near = (random, centre, reach) => clamp(centre + random.bigint(-reach, reach));
  return [
    (random) => random.bigint(0n, 9n),
    (random) => near(random, 0n, 1000n),
    (random) => near(random, 0n, 3_000_000n),
    (random) => near(random, 2n ** 31n, 500n),
    (random) => near(random, 2n ** 53n, 500n),
    (random) => near(random, 0n, 2n ** 45n),
    (random) => near(random, random.pick(edges) * random.pick([1n, -1n]), 1n),
    // These differ only in their high word.
    (random) => clamp(random.bigint(-99n, 99n) << 32n),
    (random) => random.bigint(least, most),
    (random) => random.bigint(least, most),
  ];
}

export const converted = (styles, convert) => styles.map((style) => (random) => convert(style(random)));
export const signed = (bits) => integers(-(1n << BigInt(bits - 1)), (1n << BigInt(bits - 1)) - 1n);

const FLOAT_EDGES = [NaN, Infinity, -Infinity, -0, 0, 0.1, -2.5, 2 ** 31, -(2 ** 63), 1e-7, 1e21, 5e-324];

export const FLOATS = [
  (random) => random.integer(-999, 999) / 8,
  (random) => random.pick(FLOAT_EDGES),
  (random) => random.integer(0, 99_999) / 100,
  (random) => (random.fraction() - 0.5) * 10 ** random.integer(-9, 20),
];

const ASCII = [..."aabbcdeeoxyzABEZ0129  ,-_/.%"];
/** Of each length in UTF-8; with cases of another length; and U+FF21, which UTF-16 sorts after the emoji. */
const UNICODE = [..."éÉßñİıſǆΣςЖж中文\u0301\u00a0\u2003\uFF21\uFFFD😀𐐀𐐨"];
const CONTROLS = [..."\0\t\n\r\\'\"\x7f"];
const WORDS = [
  "",
  " ",
  "a",
  "A",
  "ab",
  "abc",
  "a b",
  "a,b",
  "tea",
  "Tea ",
  "é",
  "straße",
  "中文",
  "😀",
  "null",
];
const SCALARS = ["0", "-1", " 12 ", "1.50", "1e3", "2147483648", "9223372036854775807", "true", "2024-02-29"];

const textOf = (random, alphabet, least, most) =>
  random.list(least, most, () => random.pick(alphabet)).join("");

export const TEXTS = [
  (random) => random.pick(WORDS),
  (random) => random.pick([random.pick(SCALARS), String(random.integer(-9999, 9999))]),
  (random) => textOf(random, ASCII, 0, 18),
  (random) => textOf(random, [..."ab\0"], 0, 9),
  (random) => textOf(random, [...ASCII, ...UNICODE, ...CONTROLS], 0, 18),
  (random) => textOf(random, UNICODE, 1, 6),
  (random) => `a prefix that every row shares/${textOf(random, ASCII, 0, 4)}`,
  (random) => random.list(1, 6, () => random.pick(WORDS)).join(random.pick([" ", ",", "/"])),
  (random) => textOf(random, ASCII, 10, 40).repeat(random.chance(0.005) ? 300 : 4) + random.pick(WORDS),
];

const utf8 = (text) => [...new TextEncoder().encode(text)];
/** A lone continuation, sequences that are cut short or too long, a surrogate, and a code point beyond the last. */
const INVALID_UTF8 = ["80", "c3", "e4b8", "f09f98", "c080", "eda080", "f4908080", "ff"].map((digits) => [
  ...Buffer.from(digits, "hex"),
]);
const brokenPiece = (random) => (random.chance(0.4) ? random.pick(INVALID_UTF8) : utf8(random.pick(WORDS)));

export const BYTES = [
  (random) => Uint8Array.from(random.list(0, 20, () => random.integer(0, 255))),
  (random) => Uint8Array.from(random.list(0, 4, () => brokenPiece(random)).flat()),
  (random) => Uint8Array.from(random.list(0, 9, () => brokenPiece(random)).flat()),
];

function url(random, word) {
  const host = random.pick(["example.com", "www.example.org", "me:pw@a.example:8080", "EXAMPLE.net"]);
  const path = random.list(0, 4, () => `/${word()}`).join("");
  const query = random.list(0, 3, () => `${random.pick(["a", "b", "q"])}=${word()}`).join("&");
  return `${random.pick(["http", "https"])}://${host}${path}${query && "?"}${query}${random.pick(["", "", "#top"])}`;
}

export const URLS = [
  (random) => url(random, () => textOf(random, [..."abc012"], 1, 8)),
  (random) => url(random, () => encodeURIComponent(random.pick(WORDS))),
  (random) => url(random, () => random.pick(WORDS)),
];

function json(random, depth = 0) {
  const text = JSON.stringify(random.pick(TEXTS.slice(0, -1))(random));
  const scalar = random.pick([text, text, '"\\u00e9\\ud83d\\ude00"', "null", "true", "1.50", "-2e3"]);
  if (depth > 1 || (depth > 0 && random.chance(0.6))) {
    return random.chance(0.3) ? String(random.pick(signed(64))(random)) : scalar;
  }
  if (random.chance(depth === 0 ? 0.1 : 0.5)) return `[${random.list(0, 3, () => json(random, depth + 1))}]`;
  const member = () =>
    `"${random.pick(["a", "b", "c", "é"])}":${random.pick(["", " "])}${json(random, depth + 1)}`;
  return `{${random.list(0, 4, member)}}`;
}

export const JSON_TEXTS = [
  (random) => json(random),
  (random) => JSON.stringify({ a: random.integer(0, 99), b: random.pick(WORDS), c: [random.integer(0, 9)] }),
  (random) => (random.chance(0.2) ? [...json(random)].slice(0, -2).join("") : json(random)),
];

const orNull = (random, style) => (random.chance(0.1) ? null : style(random));

export function arraysOf(styles) {
  return styles.map((style) => (random) => {
    return random.list(0, random.chance(0.01) ? 40 : 4, () => orNull(random, style));
  });
}

export function mapsOf(styles) {
  return styles.map((style) => (random) => {
    return new Map(random.list(0, 4, () => [random.pick(WORDS), orNull(random, style)]));
  });
}

export function structsOf(fields) {
  const length = Math.max(...Object.values(fields).map((styles) => styles.length));
  return Array.from({ length }, (_, index) => (random) => {
    const draw = ([name, styles]) => [name, orNull(random, styles[index % styles.length])];
    return Object.fromEntries(Object.entries(fields).map(draw));
  });
}
