import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { BulkSplitter } from "../../src/sources/formats/csv/bulk-splitter.js";
import { CsvSyntax } from "../../src/sources/formats/csv/syntax.js";
import { ABSENT, Block, Records } from "../../src/sources/formats/text/records.js";
import { joined } from "../../src/sources/stores/scratch.js";

const DIALECT = { separator: ",", nullValue: "", trimsStart: false, trimsEnd: false };

function split({ text, dialect, names, isLast }) {
  const columns = ["c", "missing", "a"].map((name) => ({ name }));
  const layout = { dialect: { ...DIALECT, ...dialect }, names, headerLine: Buffer.from(names.join()) };
  const bytes = joined([Buffer.from(text)]);
  const block = new Block(bytes, isLast ? bytes.length : bytes.length - 9, isLast);
  const records = new Records(columns.length);
  const next = new CsvSyntax({ columns }, layout).split(block, 0, records);
  const spans = records.spans.subarray(0, records.count * records.stride);
  const present = spans.map((offset, at) => (spans[at | 1] === ABSENT ? ABSENT : offset));
  return { next, spans: present.join(), problems: [...records.problems] };
}

function splitSingly(input) {
  const spy = vi.spyOn(BulkSplitter, "of").mockReturnValue(undefined);
  try {
    return split(input);
  } finally {
    spy.mockRestore();
  }
}

test("the kernel finds the spans that the splitter of single records does", () => {
  const usual = fc.constantFrom("", "a", "b", "c", "é".repeat(40), '""', '"x"', '"x,\n"', '"""x"""', 'x"y');
  const odd = fc.string({ unit: fc.constantFrom(...'",\\ #\r\n\ufeffa'), maxLength: 4 });
  const field = fc.oneof({ arbitrary: usual, weight: 12 }, odd);
  const input = fc.constantFrom(["a"], ["a", "b", "c"]).chain((names) => {
    const fields = fc.array(field, { minLength: names.length, maxLength: names.length });
    const record = fc.tuple(
      fc.oneof({ arbitrary: fields, weight: 12 }, fc.constant(names)),
      fc.constantFrom("\n", "\r\n", "\r"),
    );
    return fc.record({
      names: fc.constant(names),
      text: fc.array(record).map((records) => records.map(([values, end]) => values.join() + end).join("")),
      isLast: fc.boolean(),
      dialect: fc.record({
        quote: fc.constantFrom('"', '"', ""),
        escape: fc.constantFrom('"', "\\"),
        comment: fc.constantFrom("", "#"),
        quotesAll: fc.boolean(),
        skipsEmptyRows: fc.boolean(),
      }),
    });
  });
  fc.assert(
    fc.property(input, (each) => void expect(split(each)).toEqual(splitSingly(each))),
    { seed: 1, numRuns: 1500 },
  );
});

test("records may straddle the kernel's window, or be longer than it", () => {
  const lines = Array.from(
    { length: 30_000 },
    (_, row) => `${row},"${"x".repeat(row === 9000 ? 70_000 : row % 9)}",y\r\n`,
  );
  const dialect = { quote: '"', escape: '"', comment: "", quotesAll: false, skipsEmptyRows: false };
  const input = { text: lines.join(""), dialect, names: ["a", "b", "c"], isLast: true };
  const calls = vi.spyOn(BulkSplitter.prototype, "split");
  expect(split(input)).toEqual(splitSingly(input));
  expect(calls.mock.calls.length).toBeGreaterThan(0);
  expect(calls.mock.calls.length).toBeLessThan(200);
});
