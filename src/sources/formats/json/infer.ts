import {
  isJsonArray,
  isJsonObject,
  JsonNumber,
  type JsonValue,
} from "../../../../runtime/scalars/formats/json-parse.js";
import { remembered } from "../../../../runtime/memo.js";
import { parseLong } from "../../../../runtime/scalars/numbers/parse.js";
import {
  ArrayType,
  BOOLEAN,
  type DataType,
  DecimalType,
  DOUBLE,
  LONG,
  MAX_DECIMAL_PRECISION,
  NULL,
  STRING,
  StructType,
} from "../../../types/data-type.js";
import { isNumeric } from "../../../types/type-traits.js";

/** The digits that Spark allows for a BIGINT when it widens one to a DECIMAL. */
const LONG_DIGITS = 20;

/** What the values at one place in the records have looked like. */
export class JsonShape {
  private scalar: DataType = NULL;
  private elements: JsonShape | undefined;
  private members: Map<string, JsonShape> | undefined;

  add(json: JsonValue, primitivesAsString: boolean): void {
    if (json === null) return;
    if (isJsonArray(json)) {
      this.elements ??= new JsonShape();
      for (const element of json) this.elements.add(element, primitivesAsString);
    } else if (isJsonObject(json)) {
      this.members ??= new Map();
      for (const [key, value] of json) {
        const member = remembered(this.members, key, () => new JsonShape());
        member.add(value, primitivesAsString);
      }
    } else {
      this.scalar = widerScalar(this.scalar, primitivesAsString ? STRING : scalarType(json));
    }
  }

  /** Values that disagree are STRING. Once `isFinal`, so is a place that has held only NULL or `{}`. */
  type(isFinal: boolean): DataType {
    const { scalar, elements, members } = this;
    const shapes = [scalar !== NULL, elements !== undefined, members !== undefined].filter(Boolean).length;
    if (shapes > 1 || (isFinal && (shapes === 0 || members?.size === 0))) return STRING;
    if (elements !== undefined) return new ArrayType(elements.type(isFinal));
    return members === undefined ? scalar : this.struct(isFinal);
  }

  /** In the order of their names, as in Spark. */
  struct(isFinal: boolean): StructType {
    const members = [...(this.members ?? [])].sort(([left], [right]) => (left < right ? -1 : 1));
    return new StructType(
      members.map(([name, shape]) => ({ name, dataType: shape.type(isFinal), nullable: true })),
    );
  }
}

function scalarType(json: string | boolean | JsonNumber): DataType {
  if (!(json instanceof JsonNumber)) return typeof json === "string" ? STRING : BOOLEAN;
  if (!json.isInteger) return DOUBLE;
  const digits = json.text.replace("-", "").length;
  if (digits > MAX_DECIMAL_PRECISION) return DOUBLE;
  return parseLong(json.text, false) === null ? new DecimalType(digits, 0) : LONG;
}

function widerScalar(left: DataType, right: DataType): DataType {
  if (left === NULL || left === right) return right;
  if (!isNumeric(left) || !isNumeric(right)) return STRING;
  if (left === DOUBLE || right === DOUBLE) return DOUBLE;
  const digitsOf = (type: DataType): number => (type.kind === "decimal" ? type.precision : LONG_DIGITS);
  return new DecimalType(Math.max(digitsOf(left), digitsOf(right)), 0);
}
