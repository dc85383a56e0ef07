/** Functions that make an array or a map out of others, as loops in a stage. */
import { firstMatch } from "../../../codegen/branches.js";
import type { CodeBuilder } from "../../../codegen/builder.js";
import { allOf, anyOf, code, type Code, FALSE, join, not, term, TRUE } from "../../../codegen/code.js";
import { generateEqual } from "../../../codegen/comparison.js";
import { rangeOf } from "../../../codegen/integers.js";
import { buildList } from "../../../codegen/lists.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import {
  AS_OBJECT,
  asInteger,
  isInt32,
  named,
  type Operand,
  present,
  toObject,
} from "../../../codegen/operand.js";
import { signedRange, union, within } from "../../../codegen/range.js";
import { ARRAY_LIMIT } from "../../../runtime/scalars/collections/limits.js";
import type { InlineSite } from "../../expressions/declaration.js";
import {
  type ArrayType,
  type DataType,
  type MapType,
  type StructType,
  valueKindOf,
} from "../../types/data-type.js";
import { childTypesOf } from "../../types/type-traits.js";
import {
  asCount,
  containsNull,
  elementIf,
  type Elements,
  elementsOf,
  forEachIndex,
  mapElementsOf,
  partsOfCollection,
  pickElements,
} from "./elements.js";
import { inlineArray } from "./inline.js";
import { arrayOf, comparableCopy, elementTypeOf, hasCanonicalElements } from "./loops.js";

/** Each element of a concatenation is found by trying the parts in turn. */
const MOST_JOINED_PARTS = 8;
/** The distance between two of these is still exact in a double. */
const SEQUENCE_RANGE = signedRange(52);

function withNamedOperands(site: InlineSite): InlineSite {
  return { ...site, operands: reusableOperands(site.builder, site.operands) };
}

function concatenated(builder: CodeBuilder, parts: readonly Elements[]): Elements {
  const bounds = [code`0`];
  for (const [position, { length }] of parts.entries()) {
    bounds.push(builder.constant("bound", term`${bounds[position]} + ${length}`));
  }
  const at = (index: Code): Operand => {
    const branches = parts.map((part, position) => ({
      condition: term`${index} < ${bounds[position + 1]}`,
      result: () => part.at(term`${index} - ${bounds[position]}`),
    }));
    const earlier = branches.slice(0, -1).map((branch) => () => branch);
    return named(builder, "element", firstMatch(builder, earlier, branches[parts.length - 1].result));
  };
  return { length: bounds[parts.length], at };
}

function allElements(site: InlineSite, elements: Elements): Operand {
  return pickElements(site.builder, elements, elementTypeOf(site), elements.length);
}

export function generateConcatenated(site: InlineSite): Operand | undefined {
  if (site.operands.length > MOST_JOINED_PARTS) return undefined;
  const parts = site.operands.map((_, position) => arrayOf(site, position));
  return allElements(site, concatenated(site.builder, parts));
}

/** The array may be NULL. */
export function generateExtended(given: InlineSite, side: "start" | "end"): Operand {
  const site = withNamedOperands(given);
  const [array, element] = site.operands;
  const parts = [arrayOf(site), { length: code`1`, at: () => element }];
  const extended = concatenated(site.builder, side === "end" ? parts : parts.toReversed());
  return { ...allElements(site, extended), isNull: array.isNull };
}

export function generateSlice(given: InlineSite): Operand {
  const site = withNamedOperands(given);
  const { builder, operands } = site;
  const [, { value: start }, { value: length }] = operands;
  site.failWhen(term`${start} === 0 || ${length} < 0`, operands);
  const elements = arrayOf(site);
  const from = builder.constant("from", code`${start} > 0 ? ${start} - 1 : ${elements.length} + ${start}`);
  const count = builder.constant(
    "count",
    code`${from} < 0 ? 0 : Math.min(${length}, ${elements.length} - ${from})`,
  );
  return pickElements(builder, elements, elementTypeOf(site), count, (index) => term`${from} + ${index}`);
}

export function generateRemoved(given: InlineSite): Operand {
  const site = withNamedOperands(given);
  const { builder, operands } = site;
  const type = elementTypeOf(site);
  const elements = arrayOf(site);
  return buildList(builder, valueKindOf(type), (add) =>
    forEachIndex(builder, elements.length, (index) => {
      const element = elements.at(index);
      const isEqual = generateEqual(builder, element, operands[1], type.kind === "string");
      builder.emit(code`if (${allOf([not(element.isNull), isEqual])}) continue;`);
      add(element);
    }),
  );
}

export function generateCompacted(site: InlineSite): Operand {
  const { builder } = site;
  const elements = arrayOf(site);
  return buildList(builder, valueKindOf(elementTypeOf(site)), (add) =>
    forEachIndex(builder, elements.length, (index) => {
      const element = elements.at(index);
      builder.when(element.isNull, () => builder.emit(code`continue;`));
      add({ ...element, isNull: FALSE });
    }),
  );
}

/** Only for a number or a boolean. The copies of anything larger are better shared. */
export function generateRepeated(given: InlineSite): Operand | undefined {
  const kind = valueKindOf(given.types[0]);
  if (kind === "string" || kind === "object") return undefined;
  const { builder, operands, types, failWhen } = withNamedOperands(given);
  const [element, count] = operands;
  const length = builder.constant("length", code`${count.isNull} ? 0 : ${count.value}`);
  failWhen(term`${length} > ${ARRAY_LIMIT}`, operands);
  return { ...pickElements(builder, { length, at: () => element }, types[0], length), isNull: count.isNull };
}

export function generateFlattened(site: InlineSite): Operand {
  const { builder } = site;
  const arrays = arrayOf(site);
  const type = elementTypeOf(site) as ArrayType;
  const isNull = containsNull(builder, arrays, TRUE);
  const flat = buildList(builder, valueKindOf(type.elementType), (add) =>
    forEachIndex(builder, arrays.length, (outer) => {
      const elements = elementsOf(builder, arrays.at(outer), type);
      forEachIndex(builder, elements.length, (index) => add(elements.at(index)));
    }),
  );
  return { ...flat, isNull };
}

export function generateSequence(given: InlineSite): Operand | undefined {
  if (!given.operands.every(isSmallNumber)) return undefined;
  const { builder, operands, types, failWhen } = withNamedOperands(given);
  const [start, stop, stride] = operands.map(({ value }) => value);
  const distance = builder.constant("distance", code`${stop} - ${start}`);
  const step = stride ?? builder.constant("step", code`${distance} < 0 ? -1 : 1`);
  const steps = builder.constant("steps", code`${distance} === 0 ? 0 : Math.floor(${distance} / ${step})`);
  failWhen(term`${steps} < 0 || ${steps} >= ${ARRAY_LIMIT}`, operands);
  const representation = asInteger(union(operands.slice(0, 2).map(rangeOf)));
  const at = (index: Code): Operand => {
    const element = term`${start} + ${index} * ${step}`;
    return present(isInt32(representation) ? term`${element} | 0` : element, representation);
  };
  const length = builder.constant("length", code`${steps} + 1 | 0`);
  return pickElements(builder, { length, at }, types[0], length);
}

function isSmallNumber({ representation }: Operand): boolean {
  return representation.kind === "number" && within(representation, SEQUENCE_RANGE);
}

export function generateSetOperation(
  site: InlineSite,
  operation: "union" | "intersect" | "except",
): Operand | undefined {
  const { builder } = site;
  if (!hasCanonicalElements(site)) return undefined;
  const [left, right] = [arrayOf(site, 0), arrayOf(site, 1)];
  const both = concatenated(builder, [left, right]);
  const copy = comparableCopy(site, both);
  const selection = operation === "union" ? code`` : code`${left.length}, ${operation === "intersect"}`;
  const count = builder.constant("count", code`${copy}.keepFirstOfEquals(${selection})`);
  const source = operation === "union" ? both : left;
  return pickElements(builder, source, elementTypeOf(site), count, (index) => code`${copy}.order[${index}]`);
}

/** What `combine` makes of each position of the longest array, with NULL in place of a missing element. */
function zipped(
  builder: CodeBuilder,
  sides: readonly Elements[],
  combine: (...elements: Operand[]) => Operand,
): Elements {
  const padded = (side: Elements, index: Code): Operand =>
    named(builder, "element", elementIf(builder, term`${index} < ${side.length}`, side, index));
  return {
    length: builder.constant("length", code`Math.max(${join([0, ...sides.map(({ length }) => length)])})`),
    at: (index) => combine(...sides.map((side) => padded(side, index))),
  };
}

export function generateZipWith(site: InlineSite): Operand | undefined {
  const { builder, types } = site;
  const combine = site.lambda(2);
  if (combine === undefined) return undefined;
  const combined = zipped(builder, [arrayOf(site, 0), arrayOf(site, 1)], combine);
  return pickElements(builder, combined, types[2], combined.length);
}

/** An array of structs, with a field for each array among the operands, or for the keys and the values of a map. */
export function generateStructs({ builder, operands, types }: InlineSite, struct: StructType): Operand {
  const columns = operands.flatMap((operand, position) =>
    types[position].kind === "string" ? [] : partsOfCollection(builder, operand, types[position]),
  );
  const structs = zipped(builder, columns, (...fields) => inlineArray(builder, fields, childTypesOf(struct)));
  return pickElements(builder, structs, struct, structs.length);
}

function mapOfLists(builder: CodeBuilder, keys: Operand, values: Operand): Operand {
  const map = code`{ keys: ${toObject(builder, keys)}, values: ${toObject(builder, values)} }`;
  return present(builder.constant("map", map), AS_OBJECT);
}

export function generateTransformedValues({
  builder,
  operands: [map],
  types,
  lambda,
}: InlineSite): Operand | undefined {
  const mapper = lambda(1);
  if (mapper === undefined) return undefined;
  const type = types[0] as MapType;
  const [keys, values] = mapElementsOf(builder, map, type);
  const { length } = keys;
  const mapped = { length, at: (index: Code) => mapper(keys.at(index), values.at(index)) };
  return mapOfLists(
    builder,
    pickElements(builder, keys, type.keyType, length),
    pickElements(builder, mapped, types[1], length),
  );
}

export function generateFilteredMap({
  builder,
  operands: [map],
  types,
  lambda,
}: InlineSite): Operand | undefined {
  const condition = lambda(1);
  if (condition === undefined) return undefined;
  const type = types[0] as MapType;
  const [keys, values] = mapElementsOf(builder, map, type);
  const kept = buildList(builder, "int", (add) =>
    forEachIndex(builder, keys.length, (index) => {
      const { value, isNull } = condition(keys.at(index), values.at(index));
      builder.emit(code`if (${anyOf([isNull, not(value)])}) continue;`);
      add(asCount(index));
    }),
  ).value;
  const pick = (part: Elements, partType: DataType): Operand =>
    pickElements(
      builder,
      part,
      partType,
      code`${kept}.length`,
      (index) => term`${kept}.numbers[${index}] | 0`,
    );
  return mapOfLists(builder, pick(keys, type.keyType), pick(values, type.valueType));
}
