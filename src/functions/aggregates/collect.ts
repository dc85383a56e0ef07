/** Aggregates that keep every value. */
import { code } from "../../../codegen/code.js";
import { newView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { joinStrings } from "../../../runtime/kernels/lists/list-results.js";
import type { ListSlice } from "../../../runtime/kernels/lists/list-slice.js";
import { indexesInOrder } from "../../../runtime/kernels/lists/list-sort.js";
import { indexesInChainedTable } from "../../../runtime/kernels/lists/table-orders.js";
import { equalityKey, type EqualityKey } from "../../../runtime/ordering.js";
import { concatBytes } from "../../../runtime/scalars/collections/arrays.js";
import { inChainedTableOrder } from "../../../runtime/scalars/collections/jvm-order.js";
import { checkDistinctCount, checkPushedLength } from "../../../runtime/scalars/collections/limits.js";
import { canonical } from "../../../runtime/scalars/collections/sets.js";
import { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import { aggregate, type Aggregator, type SortDirection } from "../../expressions/declaration.js";
import { type Gathering, gatheringOf } from "../../expressions/gathering.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, oneOf, optional } from "../../expressions/parameters.js";
import { fromView } from "../../expressions/representation.js";
import { compareKeys, formatDirection, type Keyed } from "../../expressions/sort-order.js";
import { ArrayType, BINARY, NULL, STRING, valueKindOf } from "../../types/data-type.js";
import { containsType, sameType } from "../../types/type-traits.js";
import { listTypes, mismatch } from "../collections/checks.js";
import { elementsOf, pickElements } from "../collections/elements.js";
import { requireOrderable } from "../predicates/comparisons.js";

const FROM_VISITS = "FROM VALUES ('Oslo'), ('Lima'), (NULL), ('Oslo') AS t(city)";

function appending<Item>(name: string): Pick<Aggregator<Item[]>, "initial" | "merge"> & {
  update(items: Item[], item: Item): Item[];
} {
  const update = (items: Item[], item: Item): Item[] => {
    checkPushedLength(items.push(item), name);
    return items;
  };
  return { initial: () => [], update, merge: (items, later) => later.reduce(update, items) };
}

export const collectList = aggregate({
  name: "collect_list",
  aliases: ["array_agg"],
  doc: "An array of the values that are not NULL.",
  examples: [[`collect_list(city) ${FROM_VISITS}`, '["Oslo","Lima","Oslo"]']],
  parameters: { value: ANY },
  format: ([value]) => `collect_list(${value})`,
  bind: ({ name, types: [type] }): Aggregator<Value[]> => ({
    ...appending<Value>(name),
    returns: new ArrayType(type, false),
    nullable: false,
    listsRows: true,
    gathering: gatheringOf(type, { keeps: "all", listed: [0], generate: ({ lists: [values] }) => values }),
    result: (values) => values.slice(),
  }),
});

type ValueSet = Map<EqualityKey, Value>;

function addToSet(set: ValueSet, value: Value): ValueSet {
  const key = equalityKey(value);
  if (set.has(key)) return set;
  checkDistinctCount(set.size + 1);
  return set.set(key, canonical(value));
}

export const collectSet = aggregate({
  name: "collect_set",
  doc: "An array of the distinct values that are not NULL, in no particular order.",
  examples: [[`sort_array(collect_set(city)) ${FROM_VISITS}`, '["Lima","Oslo"]']],
  parameters: { value: ANY },
  bind({ types: [type] }): Aggregator<ValueSet> {
    if (containsType(type, ({ kind }) => kind === "map")) {
      throw mismatch("UNSUPPORTED_INPUT_TYPE", "`collect_set` cannot tell whether two maps are equal.");
    }
    const returns = new ArrayType(type, false);
    return {
      returns,
      nullable: false,
      gathering: gatheringOf(type, {
        keeps: "distinct",
        listed: [0],
        finish: indexesInChainedTable,
        generate({ builder, lists: [values], finish }) {
          const elements = elementsOf(builder, values, returns);
          const indexes = finish();
          return pickElements(
            builder,
            elements,
            type,
            elements.length,
            (place) => code`${indexes}[${place}]`,
          );
        },
      }),
      initial: () => new Map(),
      update: addToSet,
      merge: (set, later) => [...later.values()].reduce(addToSet, set),
      result: (set) => inChainedTableOrder([...set.values()]),
    };
  },
});

interface KeyedPart extends Keyed {
  readonly part: NonNullValue;
}

function joinParts(parts: readonly NonNullValue[], delimiter: Value): Value {
  if (parts.length === 0) return null;
  if (typeof parts[0] === "string") return parts.join((delimiter as string | null) ?? "");
  const separated = parts.flatMap((part, index) =>
    index === 0 || delimiter === null ? [part] : [delimiter, part],
  );
  return concatBytes(separated as Uint8Array[]);
}

function gatherStrings(delimiter: string, ordering: readonly SortDirection[]): Gathering {
  const separator = StringView.of(delimiter);
  return {
    keeps: "all",
    // The keys follow the delimiter.
    listed: [0, ...ordering.map((_, index) => index + 2)],
    finish(joined: StringView, parts: ListSlice, ...keys: ListSlice[]) {
      if (parts.length === 0) return null;
      return joinStrings(joined, parts, indexesInOrder(parts.length, keys, ordering), separator);
    },
    generate: ({ builder, finish }) => fromView(finish(newView(builder)), true),
  };
}

export const listagg = aggregate({
  name: "listagg",
  aliases: ["string_agg"],
  doc: "Joins the strings or binaries that are not NULL, with a constant delimiter, in the order that WITHIN GROUP gives.",
  examples: [[`listagg(city, '/') WITHIN GROUP (ORDER BY city) ${FROM_VISITS}`, "Lima/Oslo/Oslo"]],
  parameters: {
    value: oneOf(STRING, BINARY),
    delimiter: optional(oneOf(STRING, BINARY, NULL), new Literal(null, NULL)),
  },
  withinGroup: "optional",
  checkDistinct([value], keys) {
    if (keys.every((key) => key.semanticKey === value.semanticKey)) return;
    throw new QueryError(
      "INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT",
      `With DISTINCT, \`listagg\` can be ordered only by its own input, ${value.sql()}, as text.`,
    );
  },
  bind(call): Aggregator<KeyedPart[]> {
    const { name, ordering } = call;
    const [type, delimiterType, ...keyTypes] = call.types;
    const delimiter = call.requireConstant(1);
    if (delimiterType.kind !== "null" && !sameType(type, delimiterType)) {
      throw mismatch("DATA_DIFF_TYPES", `\`${name}\` cannot join ${listTypes([type, delimiterType])}.`);
    }
    for (const keyType of keyTypes) requireOrderable(keyType, name);
    const list = appending<KeyedPart>(name);
    const formatOrdered = ([value, separator, ...keys]: readonly string[]): string => {
      const order = keys.map((key, index) => `${key} ${formatDirection(ordering[index])}`);
      return `listagg(${value}, ${separator}) WITHIN GROUP (ORDER BY ${order.join(", ")})`;
    };
    return {
      ...list,
      returns: type,
      nullable: true,
      acceptsNulls: true,
      listsRows: true,
      gathering: call.types.some((each) => valueKindOf(each) === "object" && each.kind !== "null")
        ? undefined
        : gatherStrings((delimiter as string | null) ?? "", ordering),
      needsWholePartition: ordering.length > 0,
      format: ordering.length > 0 ? formatOrdered : undefined,
      update: (parts, part: Value, _delimiter: Value, ...keys: Value[]) =>
        part === null ? parts : list.update(parts, { part, keys }),
      result(parts) {
        const sorted = parts.toSorted((left, right) => compareKeys(left, right, ordering));
        return joinParts(
          sorted.map(({ part }) => part),
          delimiter,
        );
      },
    };
  },
});
