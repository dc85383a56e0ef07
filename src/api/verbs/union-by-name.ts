/** Brings two DataFrames to one order of columns, and of the fields inside them, and then unions them. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import {
  ArrayType,
  type DataType,
  MapType,
  NULL,
  STRING,
  type StructField,
  StructType,
} from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { childTypesOf } from "../../types/type-traits.js";
import type { Frame } from "../frame.js";
import { callOf, castOf, lambdaOf, literalSyntax, named, referenceTo } from "../../sql/syntax-builders.js";
import { setOperation } from "./combine.js";

const NULL_LITERAL = literalSyntax(null, NULL);

export function unionByName(left: Frame, right: Frame, allowsMissing: boolean): Frame {
  const aligner = new Aligner(left.settings, allowsMissing);
  const target = aligner.mergeFields(
    left.attributes,
    right.attributes,
    "UNRESOLVED_COLUMN_AMONG_FIELD_NAMES",
  );
  const align = (side: Frame): Frame => {
    const values = aligner.alignFields(side.attributes, target, referenceTo);
    return side.select(
      values.map((value, index) =>
        isNamed(value, target[index].name) ? value : named(value, target[index].name),
      ),
    );
  };
  return setOperation(align(left), align(right), "union", true);
}

function isNamed(value: ExpressionSyntax, name: string): boolean {
  return value.kind === "name" && value.parts[0] === name;
}

class Aligner {
  constructor(
    private readonly settings: Settings,
    private readonly allowsMissing: boolean,
  ) {}

  /** The left side's fields, then those that only the right side has. */
  mergeFields(
    left: readonly StructField[],
    right: readonly StructField[],
    missingClass: string,
  ): StructField[] {
    const partnerOf = (field: StructField, others: readonly StructField[]): StructField | undefined => {
      const partner = this.find(others, field.name);
      if (partner !== undefined || this.allowsMissing) return partner;
      const hint = suggestion(
        field.name,
        others.map(({ name }) => name),
      );
      throw new QueryError(missingClass, `Only one side of the union has \`${field.name}\`.${hint}`);
    };
    const shared = left.map((field) => {
      const dataType = this.mergeTypes(field.dataType, partnerOf(field, right)?.dataType ?? field.dataType);
      return { name: field.name, dataType, nullable: true };
    });
    return [...shared, ...right.filter((field) => partnerOf(field, left) === undefined)];
  }

  alignFields<Field extends StructField>(
    fields: readonly Field[],
    target: readonly StructField[],
    read: (field: Field) => ExpressionSyntax,
  ): ExpressionSyntax[] {
    return target.map(({ name, dataType }) => {
      const field = this.find(fields, name);
      return field === undefined
        ? castOf(NULL_LITERAL, dataType)
        : this.align(read(field), field.dataType, dataType);
    });
  }

  private find<Field extends StructField>(fields: readonly Field[], name: string): Field | undefined {
    const matches = fields.filter((field) => namesMatch(field.name, name, this.settings));
    if (matches.length <= 1) return matches[0];
    throw new QueryError("COLUMN_ALREADY_EXISTS", `One side of the union has \`${name}\` more than once.`);
  }

  /** Only the shape matters: the union itself finds the common types of the leaves. */
  private mergeTypes(left: DataType, right: DataType): DataType {
    if (left.kind === "struct" && right.kind === "struct") {
      return new StructType(this.mergeFields(left.fields, right.fields, "FIELD_NOT_FOUND"));
    }
    if (left.kind === "array" && right.kind === "array") {
      return new ArrayType(this.mergeTypes(left.elementType, right.elementType));
    }
    if (left.kind === "map" && right.kind === "map") {
      return new MapType(left.keyType, this.mergeTypes(left.valueType, right.valueType));
    }
    return left;
  }

  private align(value: ExpressionSyntax, type: DataType, target: DataType): ExpressionSyntax {
    if (type.kind !== target.kind || shapeOf(type) === shapeOf(target)) return value;
    if (type.kind === "array" && target.kind === "array") {
      return callOf("transform", [
        value,
        lambdaOf(1, ([element]) => this.align(element, type.elementType, target.elementType)),
      ]);
    }
    if (type.kind === "map" && target.kind === "map") {
      return callOf("transform_values", [
        value,
        lambdaOf(2, ([, entry]) => this.align(entry, type.valueType, target.valueType)),
      ]);
    }
    const { fields } = target as StructType;
    const values = this.alignFields((type as StructType).fields, fields, ({ name }) => ({
      kind: "field",
      operand: value,
      name,
    }));
    const rebuilt = callOf(
      "named_struct",
      fields.flatMap(({ name }, index) => [literalSyntax(name, STRING), values[index]]),
    );
    return { kind: "case", branches: [{ when: callOf("isnotnull", [value]), then: rebuilt }] };
  }
}

/** The names of the fields in a type, at every depth. */
function shapeOf(type: DataType): string {
  const names = type.kind === "struct" ? type.fields.map((field) => field.name) : [];
  return JSON.stringify(names) + childTypesOf(type).map(shapeOf).join("");
}
