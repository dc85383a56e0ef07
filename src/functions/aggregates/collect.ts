/** Aggregates that keep every value. */
import { concatBytes } from "../../../runtime/scalars/collections/arrays.js";
import { inChainedTableOrder } from "../../../runtime/scalars/collections/jvm-order.js";
import { checkPushedLength, checkDistinctCount } from "../../../runtime/scalars/collections/limits.js";
import { canonical } from "../../../runtime/scalars/collections/sets.js";
import { QueryError } from "../../../runtime/errors.js";
import { type EqualityKey, equalityKey } from "../../../runtime/ordering.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import { ArrayType, BINARY, NULL, STRING } from "../../types/data-type.js";
import { containsType, sameType } from "../../types/type-traits.js";
import { listTypes, mismatch } from "../collections/checks.js";
import { aggregate, type Aggregator } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, oneOf, optional } from "../../expressions/parameters.js";
import { requireOrderable } from "../predicates/comparisons.js";
import { compareKeys, formatDirection, type Keyed } from "../../expressions/sort-order.js";

const FROM_VISITS = "FROM VALUES ('Oslo'), ('Lima'), (NULL), ('Oslo') AS t(city)";

function appending<Item>(name: string): Pick<Aggregator<Item[]>, "listsRows" | "initial" | "merge"> & {
  update(items: Item[], item: Item): Item[];
} {
  const update = (items: Item[], item: Item): Item[] => {
    checkPushedLength(items.push(item), name);
    return items;
  };
  return { listsRows: true, initial: () => [], update, merge: (items, later) => later.reduce(update, items) };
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
    return {
      returns: new ArrayType(type, false),
      nullable: false,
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
