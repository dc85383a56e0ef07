/** The functions that pick something out of a document without a schema. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { anyOf, code, invoke, not, term } from "../../../codegen/code.js";
import { newList } from "../../../codegen/lists.js";
import { AS_VIEW, named, type Operand } from "../../../codegen/operand.js";
import { compilePath } from "../../../runtime/scalars/formats/json-path.js";
import {
  countElements,
  listKeys,
  pickMembers,
  QUERY_READER,
} from "../../../runtime/scalars/formats/json-queries.js";
import { arrayLengthOf, fillWithKeys } from "../../../runtime/scalars/formats/outline/members.js";
import { type GeneratedRows, generator, type InlineSite, scalar } from "../../expressions/declaration.js";
import { ANY, exactly, repeated } from "../../expressions/parameters.js";
import { fromView } from "../../expressions/representation.js";
import { ArrayType, INT, STRING } from "../../types/data-type.js";
import { listTypes, mismatch } from "../collections/checks.js";
import { asCount } from "../collections/elements.js";
import { rememberLast } from "../datetime/remember-last.js";
import { rowsOf } from "../generators/explode.js";
import { outlineOf } from "./outlines.js";

function generateSelection({ builder, operands: [document] }: InlineSite, path: string): Operand {
  const select = code`${builder.scratch("path", { scratch: "path", text: path })}.select`;
  return fromView(builder.constant("selected", invoke(select, outlineOf(builder, document))), true);
}

export const getJsonObject = scalar({
  name: "get_json_object",
  doc: "The text at a path made of `$`, `.name`, `['name']`, `[index]` and `[*]`; NULL if nothing is there or the JSON is malformed.",
  examples: [
    [`get_json_object('{"user": {"name": "Ada"}}', '$.user.name')`, "Ada"],
    [`get_json_object('[{"n": 4}, {"n": 5}]', '$[*].n')`, "[4,5]"],
  ],
  parameters: { json: exactly(STRING), path: exactly(STRING) },
  bind(call) {
    const constant = call.constant(1);
    const matcherFor = rememberLast(compilePath);
    return {
      returns: STRING,
      nullable: true,
      loops: true,
      evaluate: (json: string, path: string) => QUERY_READER.read(json, matcherFor(path)) ?? null,
      generate: (site) => (typeof constant === "string" ? generateSelection(site, constant) : undefined),
    };
  },
});

export const jsonArrayLength = scalar({
  name: "json_array_length",
  doc: "The number of elements of a JSON array; NULL for any other text.",
  examples: [["json_array_length('[[7, 8], 9]')", "2"]],
  parameters: { json: exactly(STRING) },
  returns: INT,
  nullable: true,
  loops: true,
  evaluate: (json: string) => QUERY_READER.read(json, countElements) ?? null,
  helpers: { arrayLengthOf },
  generate({ builder, operands: [document], helper }) {
    const length = builder.constant("length", invoke(helper("arrayLengthOf"), outlineOf(builder, document)));
    return { ...asCount(length), isNull: term`${length} < 0` };
  },
});

export const jsonObjectKeys = scalar({
  name: "json_object_keys",
  doc: "The keys of a JSON object, in their order; NULL for any other text.",
  examples: [[`json_object_keys('{"to": {"x": 1}, "from": 2}')`, `["to","from"]`]],
  parameters: { json: exactly(STRING) },
  returns: new ArrayType(STRING),
  nullable: true,
  loops: true,
  evaluate: (json: string) => QUERY_READER.read(json, listKeys) ?? null,
  helpers: { fillWithKeys },
  generate({ builder, operands: [document], helper }) {
    const list = newList(builder, { kind: "string", holder: "text" });
    const isObject = builder.constant(
      "isObject",
      invoke(helper("fillWithKeys"), list, outlineOf(builder, document)),
    );
    return {
      value: list,
      isNull: not(isObject),
      representation: { kind: "list", element: AS_VIEW, hasNulls: false },
    };
  },
});

function unnestTuple(builder: CodeBuilder, json: Operand, names: readonly string[]): GeneratedRows {
  const document = named(builder, "document", json);
  const tuple = builder.scratch("tuple", { scratch: "tuple", names });
  builder.when(not(document.isNull), () =>
    builder.emit(code`${tuple}.read(${outlineOf(builder, document)});`),
  );
  return {
    count: code`1`,
    field: (_, position) => ({
      value: code`${tuple}.texts[${position}]`,
      isNull: anyOf([document.isNull, term`${tuple}.nulls[${position}] !== 0`]),
      representation: AS_VIEW,
    }),
  };
}

export const jsonTuple = generator({
  name: "json_tuple",
  doc: "One row with the text of each of the named members of a JSON object.",
  examples: [[`json_tuple('{"city": "Oslo", "zip": 150}', 'zip', 'street')`, "150\tNULL"]],
  parameters: { json: ANY, key: ANY, keys: repeated(ANY) },
  bind(call) {
    const { name, types } = call;
    if (types.some((type) => type.kind !== "string")) {
      throw mismatch(
        "NON_STRING_TYPE",
        `The arguments of \`${name}\` must be strings, not ${listTypes(types)}.`,
      );
    }
    const fields = types
      .slice(1)
      .map((_, index) => ({ name: `c${index}`, dataType: STRING, nullable: true }));
    const nulls = fields.map(() => null);
    const names = fields.map((_, index) => call.constant(index + 1));
    return {
      ...(names.every((each) => typeof each === "string") && {
        unnest: (builder, json) => unnestTuple(builder, json, names),
      }),
      returns: rowsOf(fields),
      acceptsNulls: true,
      evaluate: (json: string | null, ...keys: (string | null)[]) => [
        QUERY_READER.read(json ?? "", (reader) => pickMembers(reader, keys)) ?? nulls,
      ],
    };
  },
});
