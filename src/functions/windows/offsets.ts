import { INT, NULL } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { requireNonNullConstant, requirePositiveConstant, unexpectedType } from "../collections/checks.js";
import { mergedType } from "../conditionals/merged-type.js";
import { acceptsType, implicitCast } from "../coercion/implicit-cast.js";
import {
  type CallSite,
  type Signature,
  windowFunction,
  type WindowImplementation,
  type WindowPartition,
} from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, optional } from "../../expressions/parameters.js";

const OVER_PRICES = "OVER (ORDER BY day) FROM VALUES (1, 50), (2, NULL), (3, 70) AS t(day, price)";

/** The rows that an offset counts: all of them, or under IGNORE NULLS those that have a value. */
interface CountedRows {
  /** How many lie before `row`, which may be the partition's size. */
  before(row: number): number;
  /** The row with `index` counted rows before it, if there is one. */
  at(index: number): number | undefined;
}

function countedRows(partition: WindowPartition, ignoreNulls: boolean): CountedRows {
  const { size } = partition;
  if (!ignoreNulls) {
    return { before: (row) => row, at: (index) => (index >= 0 && index < size ? index : undefined) };
  }
  const counts = new Int32Array(size + 1);
  const rows: number[] = [];
  for (let row = 0; row < size; row++) {
    if (partition.argument(0, row) !== null) rows.push(row);
    counts[row + 1] = rows.length;
  }
  return { before: (row) => counts[row], at: (index) => rows[index] };
}

const SHIFT_SIGNATURE: Pick<Signature, "parameters" | "coerce"> = {
  parameters: {
    input: ANY,
    offset: optional(INT, new Literal(1, INT)),
    defaultValue: optional(ANY, new Literal(null, NULL)),
  },
  coerce([input, offset, defaultValue], settings, name) {
    const { dataType } = defaultValue;
    const fits = dataType.kind === "null" || acceptsType(input.dataType, dataType);
    const cast = fits ? defaultValue : implicitCast(defaultValue, input.dataType, settings);
    if (cast === undefined) throw unexpectedType(name, 2, typeSql(input.dataType), dataType);
    return [input, offset, cast];
  },
};

function bindShift(call: CallSite, direction: 1 | -1): WindowImplementation {
  const offset = direction * (requireNonNullConstant(call, 1) as number);
  const skipsNulls = call.ignoreNulls === true && offset !== 0;
  const [inputType, , defaultType] = call.types;
  return {
    returns: defaultType.kind === "null" ? inputType : mergedType([inputType, defaultType]),
    nullable: call.nullables[0] || call.nullables[2],
    impliedFrame: { offset },
    inline: { kind: "shift", offset, skipsNulls },
    open(partition) {
      const rows = countedRows(partition, skipsNulls);
      return (row) => {
        const source = rows.at(offset > 0 ? rows.before(row + 1) + offset - 1 : rows.before(row) + offset);
        return source === undefined ? partition.argument(2, row) : partition.argument(0, source);
      };
    },
  };
}

export const lag = windowFunction({
  ...SHIFT_SIGNATURE,
  name: "lag",
  doc: "The value `offset` rows earlier in the partition, or `defaultValue` where there is no such row.",
  examples: [
    [`lag(price, 1, 0) ${OVER_PRICES}`, "0\n50\nNULL"],
    [`lag(price) IGNORE NULLS ${OVER_PRICES}`, "NULL\n50\n50"],
  ],
  allowsIgnoreNulls: true,
  bind: (call) => bindShift(call, -1),
});

export const lead = windowFunction({
  ...SHIFT_SIGNATURE,
  name: "lead",
  doc: "The value `offset` rows later in the partition, or `defaultValue` where there is no such row.",
  examples: [[`lead(price, 2, day) ${OVER_PRICES}`, "70\n2\n3"]],
  allowsIgnoreNulls: true,
  bind: (call) => bindShift(call, 1),
});

export const nthValue = windowFunction({
  name: "nth_value",
  doc: "The value in the frame's row number `offset`, counted from 1, or NULL if the frame is shorter.",
  examples: [[`nth_value(price, 2) IGNORE NULLS ${OVER_PRICES}`, "NULL\nNULL\n70"]],
  parameters: { input: ANY, offset: INT },
  allowsIgnoreNulls: true,
  usesFrame: true,
  bind(call) {
    const offset = requirePositiveConstant(call, 1);
    const ignoreNulls = call.ignoreNulls === true;
    return {
      returns: call.types[0],
      nullable: true,
      format: (args) => `nth_value(${args.join(", ")})${ignoreNulls ? " ignore nulls" : ""}`,
      inline: { kind: "inFrame", index: offset - 1, skipsNulls: ignoreNulls },
      open(partition) {
        const rows = countedRows(partition, ignoreNulls);
        return (row) => {
          const source = rows.at(rows.before(partition.frameStart(row)) + offset - 1);
          return source !== undefined && source < partition.frameEnd(row)
            ? partition.argument(0, source)
            : null;
        };
      },
    };
  },
});
