/** `from_csv` as generated code, for a record without quotes whose fields all fit. Any other is left to `evaluate`. */
import { code, FALSE, invoke, not, term } from "../../../codegen/code.js";
import { newList } from "../../../codegen/lists.js";
import { AS_VIEW, type Operand, present } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { structOf } from "../../../codegen/structs.js";
import type { CsvSyntax } from "../../../runtime/scalars/formats/csv-record.js";
import { containsPart } from "../../../runtime/scalars/strings/views/search.js";
import type { InlineCode, InlineSite } from "../../expressions/declaration.js";
import { type StructType, valueKindOf } from "../../types/data-type.js";
import { childTypesOf } from "../../types/type-traits.js";
import { isReadable } from "../casts/reading.js";
import { structFieldOf } from "../collections/elements.js";
import { csvSyntaxOf } from "./csv-syntax.js";
import { Attempt, carrierFor, isLoadableScalar, zoneHelperFor } from "./loading.js";
import type { FormatOptions } from "./options.js";
import { isSmallEnoughToInline } from "./schemas.js";

const RARE_OPTIONS = ["nullValue", "comment", "nanValue", "positiveInf", "negativeInf"];

/** Nothing, for the rarer types and options. */
export function csvLoading(schema: StructType, options: FormatOptions): InlineCode {
  const syntax = csvSyntaxOf(options, "read");
  const isRare =
    syntax.trimsStart || syntax.trimsEnd || RARE_OPTIONS.some((name) => options.text(name) !== undefined);
  const isLoadable = childTypesOf(schema).every((type) => isLoadableScalar(type, options.datetimes));
  if (isRare || !isLoadable || !isSmallEnoughToInline(schema)) return {};
  return {
    loops: true,
    helpers: { containsPart, ...zoneHelperFor(schema, options.datetimes) },
    generate: (site) => generateRecord(site, schema, syntax),
  };
}

function generateRecord(site: InlineSite, schema: StructType, { separator, quote }: CsvSyntax): Operand {
  const { builder } = site;
  const types = childTypesOf(schema);
  const carriers = types.map((type) => carrierFor(builder, type));
  const attempt = new Attempt(site);
  attempt.emit(
    () => {
      const record = builder.constant("record", toView(builder, site.operands[0]));
      const hasQuote =
        quote === "" ? FALSE : invoke(site.helper("containsPart"), record, newView(builder, quote));
      attempt.giveUpUnless(term`${record}.length > 0 && ${not(hasQuote)}`);
      const fields = newList(builder, { kind: "string", holder: "text" });
      attempt.giveUpUnless(
        term`${fields}.split(${record}, ${newView(builder, separator)}, 0).length === ${types.length}`,
      );
      types.forEach((type, index) => {
        const text = builder.constant("field", code`${fields}.textAt(${newView(builder)}, ${index})`);
        builder.when(term`${text}.length > 0`, () => {
          if (!isReadable(type)) return carriers[index].assign(present(text, AS_VIEW));
          // The readers take 0 and 1 for booleans, as a cast does.
          if (type.kind === "boolean") attempt.giveUpUnless(term`${text}.length > 1`);
          carriers[index].assign(attempt.read(text, type));
        });
      });
    },
    (row) => carriers.forEach(({ assign }, index) => assign(structFieldOf(builder, row, schema, index))),
  );
  const variables = carriers.map(({ operand }) => operand);
  return structOf(builder, variables, types.map(valueKindOf));
}
