/** What a Column's `withField` and `dropFields` call. A field's path comes as one constant for each level. */
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { STRING, type StructField, StructType } from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import { ANY, ANY_STRUCT, repeated } from "../../expressions/parameters.js";
import { positionOf } from "./access.js";
import { mismatch, unexpectedType } from "./checks.js";

interface Edit {
  readonly fields: readonly StructField[];
  apply(struct: ArrayValue, value: Value): ArrayValue;
}

/** Edits the innermost struct of a path. */
type Editor = (fields: readonly StructField[], name: string) => Edit;

function setField(fields: readonly StructField[], field: StructField, settings: Settings): Edit {
  const isReplaced = fields.map(({ name }) => namesMatch(name, field.name, settings));
  if (!isReplaced.includes(true)) {
    return { fields: [...fields, field], apply: (struct, value) => [...struct, value] };
  }
  return {
    fields: fields.map((old, index) => (isReplaced[index] ? field : old)),
    apply: (struct, value) => struct.map((old, index) => (isReplaced[index] ? value : old)),
  };
}

function removeField(fields: readonly StructField[], name: string, settings: Settings): Edit {
  const isKept = fields.map((field) => !namesMatch(field.name, name, settings));
  if (!isKept.includes(true)) {
    throw mismatch("CANNOT_DROP_ALL_FIELDS", `Dropping \`${name}\` would leave the struct without a field.`);
  }
  return {
    fields: fields.filter((_, index) => isKept[index]),
    apply: (struct) => struct.filter((_, index) => isKept[index]),
  };
}

function editAlong(
  path: readonly string[],
  holder: Omit<StructField, "name">,
  editor: Editor,
  call: CallSite,
): Edit {
  const [name, ...rest] = path;
  const type = holder.dataType;
  if (type.kind !== "struct") throw unexpectedType("update_fields", 0, "a STRUCT", type);
  if (rest.length === 0) return editor(type.fields, name);

  const position = positionOf(name, type, call.settings);
  const nullable = holder.nullable || type.fields[position].nullable;
  const inner = editAlong(rest, { dataType: type.fields[position].dataType, nullable }, editor, call);
  const outer = setField(
    type.fields,
    { name, dataType: new StructType(inner.fields), nullable },
    call.settings,
  );
  return {
    fields: outer.fields,
    apply: (struct, value) => outer.apply(struct, applyUnlessNull(inner, struct[position], value)),
  };
}

function applyUnlessNull(edit: Edit, struct: Value, value: Value): Value {
  return struct === null ? null : edit.apply(struct as ArrayValue, value);
}

function implement(call: CallSite, pathStart: number, editor: Editor): Implementation {
  const path = call.types
    .slice(pathStart)
    .map((_, index) => call.requireConstant(pathStart + index) as string);
  const [nullable] = call.nullables;
  const edit = editAlong(path, { dataType: call.types[0], nullable }, editor, call);
  return {
    returns: new StructType(edit.fields),
    nullable,
    acceptsNulls: true,
    evaluate: (struct: Value, value: Value) => applyUnlessNull(edit, struct, value),
  };
}

export const withField = scalar({
  name: "with_field",
  internal: true,
  doc: "A struct with a field added or replaced.",
  examples: [],
  parameters: { struct: ANY_STRUCT, value: ANY, name: STRING, innerNames: repeated(STRING) },
  format: ([struct, value]) => `update_fields(${struct}, WithField(${value}))`,
  bind: (call) =>
    implement(call, 2, (fields, name) =>
      setField(fields, { name, dataType: call.types[1], nullable: call.nullables[1] }, call.settings),
    ),
});

export const dropField = scalar({
  name: "drop_field",
  internal: true,
  doc: "A struct without a field.",
  examples: [],
  parameters: { struct: ANY_STRUCT, name: STRING, innerNames: repeated(STRING) },
  format: ([struct]) => `update_fields(${struct}, dropfield())`,
  bind: (call) => implement(call, 1, (fields, name) => removeField(fields, name, call.settings)),
});
