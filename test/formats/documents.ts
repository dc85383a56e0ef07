/** Generators of JSON text, sound and damaged. */
import fc from "fast-check";

const SCALARS =
  String.raw`null true false 0 -0 12 -7 128 40000 2147483648 9223372036854775807 -9223372036854775808
  9223372036854775808 1.50 -0.0 0.001 0.00099 9999999.50 10000000.5 0.1234567890123456789 1.005 2e-3 1E400 "" "é" "😀" "12"
  "\ud800x"   "\n\"\\\/" "\u00e9\ud83d\ude00" "\u0001" "a-text-that-is-longer-than-sixteen-bytes!#" "2024-02-29" "2024-02-30"
  "2024-02-29T13:05:00.25Z" "2024-03-31T02:30:00" "NaN"`.split(/\s+/);
const NAMES = ['"a":', '"b": ', '"a" :', '"é":', '"\\u0061":', '"":', '"😀":', '"c":'];
const blank = fc.constantFrom("", "", " ", "\n\t");

const { container, value } = fc.letrec((tie) => ({
  container: fc.oneof(
    fc
      .tuple(fc.array(tie("value"), { maxLength: 3 }), blank)
      .map(([items, gap]) => `[${gap}${items.join(`${gap},`)}]`),
    fc
      .tuple(fc.array(fc.tuple(fc.constantFrom(...NAMES), tie("value")), { maxLength: 4 }), blank)
      .map(([members, gap]) => `{${members.map((member) => member.join("")).join(`,${gap}`)}${gap}}`),
  ),
  value: fc.oneof({ maxDepth: 3 }, { weight: 2, arbitrary: fc.constantFrom(...SCALARS) }, tie("container")),
}));

const damaged = fc
  .tuple(container, fc.nat(40), fc.constantFrom("", ..."{}[]\",:0-.e \n\\'u"), fc.boolean())
  .map(([json, at, character, keepsRest]: [string, number, string, boolean]) => {
    const characters = [...json];
    return [...characters.slice(0, at), character, ...(keepsRest ? characters.slice(at + 1) : [])].join("");
  });

export const soundDocuments = container as fc.Arbitrary<string>;

/** The loose ends could complete a damaged neighbour. */
export const documents = fc.oneof(
  container,
  container,
  damaged,
  damaged,
  value,
  fc.constantFrom("}", "]", '"}', "1]", ""),
) as fc.Arbitrary<string>;
