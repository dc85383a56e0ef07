/** Array and map functions as loops in a stage. The collection is each one's first operand. */
import { lowBits } from "../../../codegen/bitwise.js";
import { firstMatch } from "../../../codegen/branches.js";
import { allOf, anyOf, choose, code, type Code, FALSE, not, term } from "../../../codegen/code.js";
import { generateLess } from "../../../codegen/comparison.js";
import { isZero } from "../../../codegen/integers.js";
import { buildList } from "../../../codegen/lists.js";
import { nullSafe, reusableOperands } from "../../../codegen/null-safe.js";
import {
  AS_BOOLEAN,
  AS_OBJECT,
  AS_VIEW,
  asInteger,
  convert,
  named,
  type Operand,
  present,
} from "../../../codegen/operand.js";
import { INT32_RANGE } from "../../../codegen/range.js";
import { EMPTY_VIEW, newView, toView } from "../../../codegen/strings.js";
import type { InlineSite } from "../../expressions/declaration.js";
import { representationOf } from "../../expressions/representation.js";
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
  findElement,
  forEachIndex,
  mapElementsOf,
  partsOfCollection,
  pickElements,
  structFieldOf,
} from "./elements.js";

export function arrayOf({ builder, operands, types }: InlineSite, position = 0): Elements {
  return elementsOf(builder, operands[position], types[position] as ArrayType);
}

export function elementTypeOf({ types }: InlineSite): DataType {
  return (types[0] as ArrayType).elementType;
}

export function generateSize({ builder, operands: [collection], types }: InlineSite): Operand {
  const [{ length }] = partsOfCollection(builder, collection, types[0]);
  if (collection.isNull === FALSE) return asCount(length);
  return present(choose(collection.isNull, -1, length), asInteger(INT32_RANGE));
}

export function generateContains(site: InlineSite): Operand {
  const { builder, operands } = site;
  const elements = arrayOf(site);
  const isFound = term`${findElement(builder, elements, operands[1], elementTypeOf(site))} >= 0`;
  return {
    value: isFound,
    isNull: containsNull(builder, elements, not(isFound)),
    representation: AS_BOOLEAN,
  };
}

export function generatePosition(site: InlineSite): Operand {
  return asCount(
    term`${findElement(site.builder, arrayOf(site), site.operands[1], elementTypeOf(site))} + 1`,
  );
}

/** The element at an index from 0. Outside the array it is NULL, or the function's error where it `fails`. */
export function generateItem(site: InlineSite, fails: boolean): Operand {
  const operands = reusableOperands(site.builder, site.operands);
  const elements = arrayOf({ ...site, operands });
  return itemAt(
    site,
    operands,
    elements,
    site.builder.constant("at", term`${lowBits(operands[1])} | 0`),
    fails,
  );
}

/** The element at a position from 1, or from -1 at the end. */
export function generateElementAt(site: InlineSite, fails: boolean): Operand {
  const operands = reusableOperands(site.builder, site.operands);
  const elements = arrayOf({ ...site, operands });
  const position = operands[1].value;
  site.failWhen(isZero(operands[1]), operands);
  const index = site.builder.constant(
    "at",
    code`${position} > 0 ? ${position} - 1 : ${elements.length} + ${position}`,
  );
  return itemAt(site, operands, elements, index, fails);
}

function itemAt(
  site: InlineSite,
  operands: readonly Operand[],
  elements: Elements,
  index: Code,
  fails: boolean,
): Operand {
  const isInside = term`${index} >= 0 && ${index} < ${elements.length}`;
  if (!fails) return elementIf(site.builder, isInside, elements, index);
  site.failWhen(not(isInside), operands);
  return elements.at(index);
}

export function generateMapValue({ builder, operands: [map, key], types }: InlineSite): Operand {
  const [keys, values] = mapElementsOf(builder, map, types[0] as MapType);
  const index = findElement(builder, keys, key, types[1]);
  return elementIf(builder, term`${index} >= 0`, values, index);
}

export function generateHasKey({ builder, operands: [map, key], types }: InlineSite): Operand {
  const [keys] = mapElementsOf(builder, map, types[0] as MapType);
  return present(term`${findElement(builder, keys, key, types[1])} >= 0`, AS_BOOLEAN);
}

export function generateMapPart(
  { builder, operands: [map], types }: InlineSite,
  position: 0 | 1,
): Operand | undefined {
  if (map.representation.kind !== "nested") return undefined;
  const part = mapElementsOf(builder, map, types[0] as MapType)[position];
  return pickElements(builder, part, childTypesOf(types[0])[position], part.length);
}

export function generateFieldOfEach(site: InlineSite, position: number): Operand {
  const { builder } = site;
  const structs = arrayOf(site);
  const type = elementTypeOf(site) as StructType;
  const fields = {
    ...structs,
    at: (index: Code) => structFieldOf(builder, structs.at(index), type, position),
  };
  return pickElements(builder, fields, type.fields[position].dataType, fields.length);
}

export function generateReversed(site: InlineSite): Operand {
  const elements = arrayOf(site);
  const { length } = elements;
  return pickElements(
    site.builder,
    elements,
    elementTypeOf(site),
    length,
    (index) => term`${length} - 1 - ${index}`,
  );
}

export function generateExtremeElement(site: InlineSite, isGreatest: boolean): Operand {
  const { builder } = site;
  const elements = arrayOf(site);
  const best = builder.mutable("best", code`-1`);
  forEachIndex(builder, elements.length, (index) => {
    const element = elements.at(index);
    builder.when(element.isNull, () => builder.emit(code`continue;`));
    builder.when(term`${best} >= 0`, () => {
      const [lesser, greater] = isGreatest ? [elements.at(best), element] : [element, elements.at(best)];
      builder.when(not(generateLess(builder, lesser, greater, false)), () => builder.emit(code`continue;`));
    });
    builder.emit(code`${best} = ${index};`);
  });
  return elementIf(builder, term`${best} >= 0`, elements, best);
}

/** A copy of the elements that the runtime can compare: no code stands for a value. */
export function comparableCopy(site: InlineSite, elements: Elements): Code {
  const { builder } = site;
  const at = (index: Code): Operand => {
    const element = elements.at(index);
    const { kind } = element.representation;
    const representation =
      kind === "pooled" ? AS_VIEW : kind === "nested" ? AS_OBJECT : element.representation;
    return { value: convert(builder, element, representation), isNull: element.isNull, representation };
  };
  return pickElements(builder, { ...elements, at }, elementTypeOf(site), elements.length).value;
}

export function generateSorted(site: InlineSite, ascending: Code, nullsFirst: Code): Operand {
  const { builder } = site;
  const elements = arrayOf(site);
  const order = builder.constant(
    "order",
    code`${comparableCopy(site, elements)}.sort(${ascending}, ${nullsFirst})`,
  );
  return pickElements(
    builder,
    elements,
    elementTypeOf(site),
    elements.length,
    (index) => code`${order}[${index}]`,
  );
}

/** Others may hold a -0.0, which has to become 0.0 in a set. */
export function hasCanonicalElements(site: InlineSite): boolean {
  const kind = valueKindOf(elementTypeOf(site));
  return kind !== "float" && kind !== "object";
}

export function generateDistinct(site: InlineSite): Operand | undefined {
  const { builder } = site;
  const type = elementTypeOf(site);
  if (!hasCanonicalElements(site)) return undefined;
  const elements = arrayOf(site);
  const copy = comparableCopy(site, elements);
  const count = builder.constant("count", code`${copy}.keepFirstOfEquals()`);
  return pickElements(builder, elements, type, count, (index) => code`${copy}.order[${index}]`);
}

/** With more pairs than this, a set is quicker than comparing each. */
const MAX_COMPARED_PAIRS = 1024;

export function generateOverlap(site: InlineSite): Operand {
  const { builder } = site;
  const operands = reusableOperands(builder, site.operands);
  const [left, right] = [0, 1].map((position) => arrayOf({ ...site, operands }, position));
  const pairs = builder.constant("pairs", code`${left.length} * ${right.length}`);
  const comparePairs = (): Operand => {
    const isFound = builder.mutable("overlaps", FALSE);
    forEachIndex(builder, left.length, (index) => {
      const element = left.at(index);
      builder.when(allOf([not(isFound), not(element.isNull)]), () => {
        builder.emit(code`${isFound} = ${findElement(builder, right, element, elementTypeOf(site))} >= 0;`);
      });
    });
    const isOpen = term`!${isFound} && ${pairs} > 0`;
    const isNull = anyOf([left, right].map((elements) => containsNull(builder, elements, isOpen)));
    return { value: isFound, isNull, representation: AS_BOOLEAN };
  };
  const areFew = term`${pairs} <= ${MAX_COMPARED_PAIRS}`;
  return firstMatch(builder, [() => ({ condition: areFew, result: comparePairs })], () =>
    site.callEvaluate(operands),
  );
}

export function generateJoinedElements(site: InlineSite): Operand {
  const { builder, operands } = site;
  const [delimiter, replacement] = operands
    .slice(1)
    .map((text) => builder.reusable("text", toView(builder, text)));
  const elements = arrayOf(site);
  const joined = builder.constant("joined", code`${newView(builder)}.clear()`);
  const hasPart = builder.mutable("hasPart", FALSE);
  forEachIndex(builder, elements.length, (index) => {
    const element = elements.at(index);
    if (replacement === undefined) builder.when(element.isNull, () => builder.emit(code`continue;`));
    builder.emit(
      code`if (${hasPart}) ${joined}.append(${delimiter});`,
      code`${joined}.append(${choose(element.isNull, replacement ?? EMPTY_VIEW, toView(builder, element))});`,
      code`${hasPart} = true;`,
    );
  });
  return present(joined, AS_VIEW);
}

export function generateTransform(site: InlineSite): Operand | undefined {
  const { builder, types } = site;
  const mapper = site.lambda(1);
  if (mapper === undefined) return undefined;
  const elements = arrayOf(site);
  const mapped = { ...elements, at: (index: Code) => mapper(elements.at(index), asCount(index)) };
  return pickElements(builder, mapped, types[1], elements.length);
}

export function generateFilter(site: InlineSite): Operand | undefined {
  const { builder } = site;
  const condition = site.lambda(1);
  if (condition === undefined) return undefined;
  const elements = arrayOf(site);
  return buildList(builder, valueKindOf(elementTypeOf(site)), (add) =>
    forEachIndex(builder, elements.length, (index) => {
      const element = elements.at(index);
      const { value, isNull } = condition(element, asCount(index));
      builder.emit(code`if (${anyOf([isNull, not(value)])}) continue;`);
      add(element);
    }),
  );
}

/** The first `decisive` outcome settles it, and otherwise a NULL leaves it unknown. */
export function generateQuantifier(site: InlineSite, decisive: boolean): Operand | undefined {
  const { builder } = site;
  const condition = site.lambda(1);
  if (condition === undefined) return undefined;
  const elements = arrayOf(site);
  const isDecided = builder.mutable("decided", FALSE);
  const sawNull = builder.mutable("sawNull", FALSE);
  let isNull = FALSE;
  forEachIndex(builder, elements.length, (index) => {
    const outcome = named(builder, "outcome", condition(elements.at(index)));
    builder.when(allOf([not(outcome.isNull), decisive ? outcome.value : not(outcome.value)]), () =>
      builder.emit(code`${isDecided} = true;`, code`break;`),
    );
    if (outcome.isNull === FALSE) return;
    builder.emit(code`${sawNull} ||= ${outcome.isNull};`);
    isNull = allOf([not(isDecided), sawNull]);
  });
  return { value: decisive ? isDecided : not(isDecided), isNull, representation: AS_BOOLEAN };
}

/** Only for a state that is a number or a boolean, which a variable can carry from turn to turn. */
export function generateFold(site: InlineSite): Operand | undefined {
  const { builder, operands, types } = site;
  const merge = site.lambda(2);
  const finish = types.length > 3 ? site.lambda(3) : (state: Operand): Operand => state;
  const representation = representationOf(types[1]);
  if (merge === undefined || finish === undefined || representation.kind === "object") return undefined;
  const [array, initial] = reusableOperands(builder, operands.slice(0, 2));
  return nullSafe(builder, [() => array], () => {
    const elements = elementsOf(builder, { ...array, isNull: FALSE }, types[0] as ArrayType);
    const value = builder.mutable("state", convert(builder, initial, representation));
    const state = { value, isNull: builder.mutable("stateIsNull", initial.isNull), representation };
    forEachIndex(builder, elements.length, (index) => {
      const next = merge(state, elements.at(index));
      const isNull = builder.constant("nextIsNull", next.isNull);
      builder.emit(
        code`${value} = ${convert(builder, next, representation)};`,
        code`${state.isNull} = ${isNull};`,
      );
    });
    return finish(state);
  });
}
