import { namedInParts } from "../../../codegen/operand.js";
import { structOf } from "../../../codegen/structs.js";
import type { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { Alias, Variable, withoutAlias } from "../../expressions/attribute.js";
import { isCallOf, Rewritten } from "../../expressions/call.js";
import { type CallSite, rewritten, scalar } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, repeated } from "../../expressions/parameters.js";
import { STRING, type StructField, StructType, valueKindOf } from "../../types/data-type.js";
import { callFunction, wrongArgumentCount } from "../resolve-call.js";
import { structField, structFields } from "./access.js";
import { mismatch } from "./checks.js";

export function evenPlaces<Item>(items: readonly Item[]): Item[] {
  return items.filter((_, index) => index % 2 === 0);
}

export function oddPlaces<Item>(items: readonly Item[]): Item[] {
  return items.filter((_, index) => index % 2 === 1);
}

export function requirePairs(name: string, count: number): void {
  if (count % 2 === 1) throw wrongArgumentCount(name, "an even number of", count);
}

function fieldAt(call: CallSite, position: number): StructField {
  const refusal = (): QueryError =>
    mismatch(
      "CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING",
      `Argument ${position + 1} of \`${call.name}\` names a field, so it must be a constant STRING.`,
    );
  if (call.types[position].kind !== "string") throw refusal();
  const name = call.requireConstant(position, refusal) as string | null;
  if (name === null) throw mismatch("UNEXPECTED_NULL", "A field's name cannot be NULL.");
  return { name, dataType: call.types[position + 1], nullable: call.nullables[position + 1] };
}

export const namedStruct = scalar({
  name: "named_struct",
  fails: "never",
  doc: "Makes a struct from alternating field names and values.",
  examples: [["named_struct('id', 7, 'tag', 'new')", '{"id":7,"tag":"new"}']],
  parameters: { namesAndValues: repeated(ANY) },
  bind(call) {
    requirePairs(call.name, call.types.length);
    const fields = evenPlaces(call.types).map((_, index) => fieldAt(call, 2 * index));
    return {
      returns: new StructType(fields),
      acceptsNulls: true,
      evaluate: (...args: Value[]) => oddPlaces(args),
      generate: ({ builder, operands }) =>
        structOf(
          builder,
          oddPlaces(operands).map((field) => namedInParts(builder, "field", field)),
          oddPlaces(call.types).map(valueKindOf),
        ),
    };
  },
});

/** The name that a column, an alias or a struct's field gives to a field that is made from it. */
export function inheritedName(expression: Expression): string | undefined {
  if (expression instanceof Variable || expression instanceof Alias) return expression.name;
  const isField =
    expression instanceof Rewritten && isCallOf(expression.replacement, structField, structFields);
  // Without its operand, a field prints as `.name`.
  return isField ? expression.format(() => "").slice(1) : undefined;
}

export const struct = rewritten({
  name: "struct",
  doc: "Makes a struct whose fields are named after their columns, or else col1, col2 and so on.",
  examples: [["struct(7, 'new')", '{"col1":7,"col2":"new"}']],
  parameters: { fields: repeated(ANY) },
  rewrite(fields, settings) {
    const namesAndValues = fields.flatMap((field, index) => [
      new Literal(inheritedName(field) ?? `col${index + 1}`, STRING),
      withoutAlias(field),
    ]);
    return callFunction(namedStruct, namesAndValues, settings);
  },
});
